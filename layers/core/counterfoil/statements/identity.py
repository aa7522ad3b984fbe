"""A name for each entry that is the same in every file that holds it."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator

from counterfoil.statements.model import Entry, Reading

IDENTITY_VERSION = 1
"""Identities are stored, so any change to what goes into one needs a new version."""


def identify(reading: Reading) -> Iterator[tuple[str, Entry]]:
    """Every entry with its identity, which no other entry of the file has.

    Entries that nothing tells apart are numbered, so two equal payments on one day stay two, and
    a later file that repeats both names the same two again.
    """
    seen: Counter[bytes] = Counter()
    for statement in reading.statements:
        account = _squeezed(statement.account or "")
        for entry in statement.entries:
            digest = _digest(account, entry)
            seen[digest] += 1
            yield f"v{IDENTITY_VERSION}-{digest.hex()}-{seen[digest]}", entry


def _digest(account: str, entry: Entry) -> bytes:
    # An id does not suffice, since banks put a purchase and its fee under one. Where there is one
    # the text is left out, because banks reword it between downloads.
    reference = None if entry.reference_is_count else entry.reference
    mark = [entry.entry_id] if entry.entry_id else [reference, _squeezed(entry.description)]
    facts = [account, entry.booked.isoformat(), entry.amount.cents, entry.amount.currency, *mark]
    return hashlib.sha256(json.dumps(facts).encode()).digest()[:16]


def _squeezed(text: str) -> str:
    return "".join(text.split()).casefold()
