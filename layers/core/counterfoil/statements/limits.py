"""How much a statement file may hold."""

from dataclasses import dataclass

MAX_ENTRIES = 200_000
MAX_STATEMENTS = 20_000
MAX_LINES = 1_500_000
MAX_LINE_LENGTH = 65_536
"""In characters. It also bounds a field that runs over several lines, and an element's text."""

MAX_TAGS = 10_000_000
MAX_DEPTH = 50
MAX_COLUMNS = 500
MAX_PREAMBLE_ROWS = 100
MAX_OTHER_ROWS = 50_000
"""Totals, notes and the like, below the header."""

MAX_WORKBOOK_PARTS = 1_000
MAX_WORKBOOK_CELLS = 3_000_000
"""Counted from A1 to each sheet's last cell, because a sheet is laid out in memory that way."""

MAX_DESCRIPTION_LENGTH = 1_000
MAX_WARNINGS = 100


@dataclass(frozen=True, slots=True)
class Allowance:
    """The limits that depend on how a file arrives. Each is checked before any entry is read."""

    file_bytes: int
    unpacked_bytes: int
    """After gzip or a workbook's zip is undone."""
    entries: int


UPLOAD = Allowance(4 * 2**20, 24 * 2**20, 120_000)
"""Base64 makes 4 MiB 5.4, which fits Lambda's 6 MB. The others fit the gateway's 30 seconds."""

ON_DISK = Allowance(128 * 2**20, 128 * 2**20, MAX_ENTRIES)
"""For the commands: room for 100,000 entries of camt.053."""
