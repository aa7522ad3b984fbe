"""Whose credential a request carries."""

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.domain.roles import Role

routes = Routes(FINANCE)


class Me(Ok):
    tenant: str
    actor_id: str
    role: Role


@routes.get("/me", role=Role.AUDITOR)
def get_caller(request: Request) -> Me:
    """See your credential's tenant and role, and the name that it acts under in the log."""
    who = request.who
    return Me(tenant=who.tenant, actor_id=who.actor, role=who.role)
