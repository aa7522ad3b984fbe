"""The tenant's own name, address and tax id, as its invoices show them."""

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.finance.parties import Details, Name, PartyView
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.domain.printable import Party
from counterfoil.domain.roles import Role
from counterfoil.service import profiles

routes = Routes(FINANCE)


class NewProfile(Details):
    name: Name


class OneProfile(Ok):
    profile: PartyView


@routes.put("/profile", role=Role.SERVICE)
def put_profile(request: Request, body: NewProfile) -> OneProfile:
    """Set the seller's details for every invoice. What is left out is cleared."""
    wanted = Party(body.name, body.address, body.tax_id, body.email)
    profile = profiles.put(request.ledger, request.call, wanted)
    return OneProfile(profile=PartyView.model_validate(profile))


@routes.get("/profile", role=Role.AUDITOR)
def get_profile(request: Request) -> OneProfile:
    """Read the seller's details."""
    return OneProfile(profile=PartyView.model_validate(profiles.get(request.books)))
