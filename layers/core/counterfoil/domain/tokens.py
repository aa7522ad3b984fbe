"""From the claims of an identity provider's token, once it is verified, to a caller."""

from collections.abc import Mapping
from dataclasses import dataclass

from counterfoil.domain.errors import Forbidden, Unauthenticated
from counterfoil.domain.roles import Caller, Role
from counterfoil.domain.values import JsonObject, parse_tenant_id

DEFAULT_ROLE_MAP = (
    "ReadOnlyAuditor=auditor,SecurityEngineer=auditor,ledger:write=service,"
    "scope:ledger:write=service,FinanceLead=operator,SuperAdmin=operator"
)
SECOND_FACTORS = ("mfa", "otp", "hwk")
MAX_SUBJECT_LENGTH = 255

_STRONGEST_FIRST = (Role.OPERATOR, Role.SERVICE, Role.AUDITOR)


@dataclass(frozen=True, slots=True)
class ClaimRules:
    tenant_claim: str
    roles_claim: str
    role_map: Mapping[str, Role]
    """By the provider's role, or by `scope:` and a scope. Clients choose what scopes to ask for, so
    a scope never counts as the role of the same name."""

    def caller(self, claims: JsonObject) -> Caller:
        tenant, subject, role = self._tenant(claims), _subject(claims), self._role(claims)
        if role is Role.OPERATOR and _names(claims.get("amr")).isdisjoint(SECOND_FACTORS):
            raise Unauthenticated(
                "an operator's token must show a second factor: "
                f"its amr holds none of {', '.join(SECOND_FACTORS)}"
            )
        return Caller(tenant, subject, role)

    def _tenant(self, claims: JsonObject) -> str:
        tenant = _claim(claims, self.tenant_claim)
        try:
            return parse_tenant_id(tenant if isinstance(tenant, str) else "")
        except ValueError:
            raise Unauthenticated(
                f"the token's claim {self.tenant_claim} does not hold a tenant id"
            ) from None

    def _role(self, claims: JsonObject) -> Role:
        scopes = _names(claims.get("scope")) | _names(claims.get("scp"))
        names = _names(_claim(claims, self.roles_claim))
        names |= {f"scope:{scope}" for listed in scopes for scope in listed.split()}
        granted = {self.role_map.get(name) for name in names}
        for role in _STRONGEST_FIRST:
            if role in granted:
                return role
        raise Forbidden(f"none of the token's scopes or {self.roles_claim} gives it a role here")


def parse_role_map(text: str) -> dict[str, Role]:
    """Reads `FinanceLead=operator,scope:ledger:write=service`."""
    role_map = {}
    for entry in text.split(","):
        name, _, role = (part.strip() for part in entry.rpartition("="))
        if not name or role not in _STRONGEST_FIRST:
            raise ValueError(f"{entry.strip()!r} is not NAME=auditor, service or operator")
        role_map[name] = Role(role)
    return role_map


def _subject(claims: JsonObject) -> str:
    subject = claims.get("sub")
    text = subject if isinstance(subject, str) else ""
    if not text.strip() or not text.isprintable() or len(text) > MAX_SUBJECT_LENGTH:
        raise Unauthenticated(
            f"the token's sub is not 1 to {MAX_SUBJECT_LENGTH} printable characters"
        )
    return text


def _claim(claims: object, name: str) -> object:
    """The claim of that name, or else one within another, as in `realm_access.roles`."""
    if not isinstance(claims, dict):
        return None
    outer, dot, inner = name.partition(".")
    return _claim(claims.get(outer), inner) if dot and name not in claims else claims.get(name)


def _names(claim: object) -> set[str]:
    return {name for name in (claim if isinstance(claim, list) else [claim]) if type(name) is str}
