"""The stored form of a list of items: a line with the version, then a JSON array for each."""

import io
import json
import sys
from collections.abc import Iterable, Iterator

from counterfoil.domain.errors import LedgerError
from counterfoil.domain.matching.items import Item

_HEADER = b'{"format":"counterfoil-items","version":1}\n'


def write(items: Iterable[Item]) -> bytes:
    content = io.BytesIO()
    content.write(_HEADER)
    for item in items:
        names = (item.references, item.order_id, item.category, item.description, item.reverses)
        values = (item.id, item.at, item.whole_day, item.gross, item.net, item.currency, *names)
        content.write(json.dumps(values).encode() + b"\n")
    return content.getvalue()


def read(content: bytes) -> Iterator[Item]:
    lines = io.BytesIO(content)
    if lines.readline() != _HEADER:
        raise LedgerError("the stored entries are of a later version", code="RECONCILE_ERROR")
    for line in lines:
        id_, at, whole_day, gross, net, currency, *names = json.loads(line)
        references, order_id, category, description, reverses = names
        yield Item(
            id_,
            at,
            gross,
            net,
            sys.intern(currency),
            tuple(references),
            order_id,
            whole_day,
            category and sys.intern(category),
            description,
            reverses,
        )
