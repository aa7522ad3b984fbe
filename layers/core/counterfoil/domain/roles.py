"""Who is calling, and what each role may do."""

from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    AUDITOR = "auditor"
    SERVICE = "service"
    OPERATOR = "operator"
    PLATFORM = "platform"

    def covers(self, needed: "Role") -> bool:
        return needed in _COVERS[self]


_COVERS = {
    Role.AUDITOR: {Role.AUDITOR},
    Role.SERVICE: {Role.AUDITOR, Role.SERVICE},
    Role.OPERATOR: {Role.AUDITOR, Role.SERVICE, Role.OPERATOR},
    Role.PLATFORM: {Role.PLATFORM},
}


@dataclass(frozen=True, slots=True)
class Caller:
    tenant: str
    actor: str
    """A key's name or a token's subject. It is written in the public part of events."""
    role: Role
