"""An event's content, and the records that follow from it.

The write path, `verify` and `restore` all derive records from events with the functions here, so
the stored books equal the replay of the log by construction.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from counterfoil.audit.canonical import MAX_SAFE_INTEGER, exact, portable
from counterfoil.audit.events import Event, Position
from counterfoil.domain.accounts import Guard
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Journal, Line
from counterfoil.domain.values import JsonObject
from counterfoil.service.changes import Call, Change
from counterfoil.service.kinds import place
from counterfoil.service.records import SYSTEM, Document, Key, Origin, PostedLine, Posting

JOURNAL = "journal"
"""The kind of the empty document that claims a journal's id. Its origin holds the journal."""
JOURNALS = "journals"
"""The listing of those documents by `ts`."""
REQUEST = "request"
"""The kind of an idempotency record. Its origin holds the first answer."""


@dataclass(frozen=True)
class Content:
    data: JsonObject
    private: JsonObject


def describe(
    call: Call,
    change: Change[Any],
    result: Any,
    documents: Sequence[Document],
    now: Instant,
    closed_through: Instant | None,
    salt: str,
) -> Content:
    """Split a change into an event's public `data` and its `private` part."""
    data = {
        "posted_at": now if change.post else None,
        "opened": [{"account_id": id_, "guard": guard.value} for id_, guard in change.open.items()],
        "held": [_line(line) for line in change.hold],
        "freed": [_line(line) for line in change.free],
        "documents": [
            {"kind": d.key.kind, "id": d.key.id, "version": d.version}
            | ({"shared": True} if d.key.namespace == SYSTEM else {})
            for d in documents
        ],
        "files": list(change.files),
        "facts": portable(change.facts)[0],
        "closed_through": closed_through,
    }
    bodies = [document.body for document in documents]
    # A result is often a saved document, which may be large: name it instead of repeating it.
    answer = {"document": bodies.index(result)} if result in bodies else {"result": result}
    private, large_integers = portable(
        _present(
            salt=salt,
            journals=[_personal(journal) for journal in change.post],
            documents=[{"body": d.body, "listings": _pairs(d)} for d in documents],
            notes=change.notes,
            request={"claims": claim_ids(call), "fingerprint": call.fingerprint, **answer},
        )
    )
    return Content(
        {"journals": [_journal(journal) for journal in change.post], **_present(**data)},
        private | _present(integers=large_integers),
    )


def claim_ids(call: Call) -> list[str]:
    return [f"{name}:{value}" for name, value in call.claims.items()]


def private_of(event: Event) -> JsonObject:
    """The private part, with the integers that hashing spelt as strings restored."""
    private = event.private or {}
    restored: JsonObject = exact(private, private.get("integers", []))
    return restored


def result_of(event: Event) -> Any:
    private = private_of(event)
    request = private["request"]
    if "document" in request:
        return private["documents"][request["document"]]["body"]
    return request["result"]


def journals_of(event: Event, only: set[str] | None = None) -> Iterator[Journal]:
    """The event's journals, or `only` those of these ids."""
    personals = private_of(event).get("journals", [])
    for journal, personal in zip(event.data["journals"], personals, strict=True):
        if only is not None and journal["journal_id"] not in only:
            continue
        metas = personal.get("meta") or [{} for _ in journal["entries"]]
        lines = tuple(
            Line(line["account_id"], line["side"], int(line["amount_cents"]), line["currency"], m)
            for line, m in zip(journal["entries"], metas, strict=True)
        )
        yield Journal(
            journal["journal_id"],
            lines,
            journal["ts"],
            personal.get("context", {}),
            journal.get("owner"),
            journal.get("reverses"),
        )


def saved_documents(event: Event) -> list[Document]:
    """The documents that the event's use case saved, as they were after it."""
    origin = Origin(event.position, event.created_at)
    named, held = event.data.get("documents", []), private_of(event).get("documents", [])
    return [
        Document(
            Key(SYSTEM if name.get("shared") else event.tenant, name["kind"], name["id"]),
            name["version"],
            content["body"],
            dict(content["listings"]),
            origin,
        )
        for name, content in zip(named, held, strict=True)
    ]


def claimed_documents(event: Event) -> list[Document]:
    """The documents that claim the event's journal ids and idempotency keys."""
    tenant, origin = event.tenant, Origin(event.position, event.created_at)
    documents = []
    for journal in event.data["journals"]:
        id_ = journal["journal_id"]
        listings = {JOURNALS: place(journal["ts"], id_)}
        documents.append(Document(Key(tenant, JOURNAL, id_), 1, {}, listings, origin))
    if request := (event.private or {}).get("request"):
        body = {"fingerprint": request["fingerprint"]}
        documents += [
            Document(Key(tenant, REQUEST, id_), 1, body, {}, origin) for id_ in request["claims"]
        ]
    return documents


def postings(data: JsonObject, position: Position) -> list[Posting]:
    result = []
    for journal in data["journals"]:
        by_account: dict[str, list[PostedLine]] = {}
        for line in journal["entries"]:
            by_account.setdefault(line["account_id"], []).append(
                PostedLine(line["side"], int(line["amount_cents"]), line["currency"])
            )
        result += [
            Posting(account_id, journal["ts"], journal["journal_id"], position, lines)
            for account_id, lines in by_account.items()
        ]
    return result


def opened_accounts(data: JsonObject) -> dict[str, Guard]:
    """The accounts that were opened on purpose. Any other opens unguarded at its first use."""
    return {account["account_id"]: Guard(account["guard"]) for account in data.get("opened", [])}


def movements(data: JsonObject) -> dict[str, dict[str, int]]:
    """What the event adds to each account's counters, which are named as in `USD.held_debits`."""
    moved: dict[str, dict[str, int]] = defaultdict(dict)
    moved.update({account_id: {} for account_id in opened_accounts(data)})
    posted = [line for journal in data["journals"] for line in journal["entries"]]
    for lines, prefix, sign in (
        (posted, "", 1),
        (data.get("held", ()), "held_", 1),
        (data.get("freed", ()), "held_", -1),
    ):
        for line in lines:
            counters = moved[line["account_id"]]
            name = f"{line['currency']}.{prefix}{line['side']}s"
            counters[name] = counters.get(name, 0) + sign * int(line["amount_cents"])
    return dict(moved)


def _journal(journal: Journal) -> JsonObject:
    public: JsonObject = {
        "journal_id": journal.journal_id,
        "ts": journal.ts,
        "entries": [_line(line) for line in journal.entries],
    }
    if journal.owner or journal.reverses:
        public |= _present(owner=journal.owner, reverses=journal.reverses)
    return public


def _line(line: Line) -> JsonObject:
    cents = line.amount_cents
    return {
        "account_id": line.account_id,
        "side": line.side,
        "amount_cents": cents if cents <= MAX_SAFE_INTEGER else str(cents),
        "currency": line.currency,
    }


def _personal(journal: Journal) -> JsonObject:
    metas = [line.meta for line in journal.entries]
    return _present(context=journal.context, meta=metas if any(metas) else None)


def _pairs(document: Document) -> list[list[str]]:
    return [list(pair) for pair in sorted(document.listings.items())]


def _present(**fields: object) -> JsonObject:
    return {name: value for name, value in fields.items() if value}
