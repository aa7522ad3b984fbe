"""Files that a restore could not bring along, so that `verify` can tell them from deleted ones."""

from dataclasses import dataclass

from counterfoil.service.kinds import Kind


@dataclass(frozen=True, slots=True)
class Lost:
    sha256: str
    named_by: str
    """The place of an event that names it."""


LOST = Kind("lost_file", Lost, id=lambda lost: lost.sha256, logged=False)
