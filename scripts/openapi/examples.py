"""Examples for the documents, recorded from the tours.

Ids, times and signatures differ from run to run, so an operation keeps its committed examples
until their fields change, or they no longer fit its schemas.
"""

# The recording is made with the helpers of the tests, which have no annotations.
# mypy: allow-untyped-calls

import json
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest import mock

from jsonschema import Draft202012Validator

from counterfoil.api import logs
from counterfoil.api.bodies import MAX_BODY_BYTES
from counterfoil.api.replies import JSON
from counterfoil.domain.errors import Unavailable
from counterfoil.domain.values import JsonObject
from scripts.openapi import wording
from tests.support import recording, samples
from tests.support.client import journal
from tests.support.recording import Exchange
from tests.support.stripe import LoopbackStripe

Examples = dict[str, JsonObject]
"""By operation or error, then by slot."""

_HOST = "https://ledger.example.com"
_MAX_CSV_LINES = 4


def slots(document: JsonObject) -> Iterator[tuple[str, str, JsonObject]]:
    """Each object that may hold an example, after its operation or error and its slot's name."""
    for methods in document["paths"].values():
        for operation in methods.values():
            owner = operation["operationId"]
            for parameter in operation.get("parameters", ()):
                if parameter.get("in") in ("path", "query"):
                    yield owner, f"{parameter['in']} {parameter['name']}", parameter
            for media in operation.get("requestBody", {}).get("content", {}).values():
                yield owner, "body", media
            for response in operation["responses"].values():
                for media_type, media in response.get("content", {}).items():
                    yield owner, media_type, media
    for name, response in document["components"]["responses"].items():
        for media_type, media in response.get("content", {}).items():
            yield name, media_type, media


def take(document: JsonObject) -> Examples:
    """Remove a document's examples, and return them."""
    taken: Examples = {}
    for owner, slot, holder in slots(document):
        if "example" in holder:
            taken.setdefault(owner, {})[slot] = holder.pop("example")
    return taken


def put(document: JsonObject, fresh: Examples, committed: Examples) -> None:
    unfit = {owner for owner, _ in misfits(document, committed)}
    kept = {
        owner: examples
        for owner, examples in committed.items()
        if owner not in unfit and _fields(examples) == _fields(fresh.get(owner))
    }
    for owner, slot, holder in slots(document):
        examples = kept.get(owner) or fresh.get(owner, {})
        if slot in examples:
            holder["example"] = examples[slot]


def misfits(document: JsonObject, examples: Examples) -> Iterator[tuple[str, str]]:
    """The owner of each example that its schema refuses, and why."""
    for owner, slot, holder in slots(document):
        if slot in examples.get(owner, ()):
            schema = holder["schema"] | {"components": document["components"]}
            for error in Draft202012Validator(schema).iter_errors(examples[owner][slot]):
                yield owner, f"{slot} {error.json_path}: {error.message}"


def record() -> dict[str, Examples]:
    """Fresh examples, by the name of the API."""
    logs.logger.setLevel("CRITICAL")
    with tempfile.TemporaryDirectory() as temporary, LoopbackStripe() as stripe:
        folder = Path(temporary).resolve() / "data"
        exchanges = recording.record(recording.ledger_in(folder, stripe), stripe, errors=_errors)

    found: dict[str, Examples] = defaultdict(dict)
    for route, seen in recording.successes(exchanges).items():
        found[route.dialect.name][route.handler.__name__] = _of_route(seen)
    for exchange in exchanges:
        if exchange.tour == "errors" and exchange.response.is_error:
            name = wording.OUTCOMES[exchange.response.status_code].name
            found[exchange.route.dialect.name][name] = _answer(exchange)

    text = samples.SECRET.sub(samples.KEY, json.dumps(found))
    text = text.replace(str(folder), "/srv/counterfoil").replace("http://127.0.0.1", _HOST)
    scrubbed: dict[str, Examples] = json.loads(text)
    return scrubbed


def _of_route(seen: list[Exchange]) -> JsonObject:
    """The first call. If that was a read and was repeated, its fullest answer: a job had ended."""
    first = seen[0]
    again = [each for each in seen if _is_same_read(each, first)]
    chosen = max(again, key=lambda each: len(_fields(_answer(each))), default=first)
    examples = {f"path {name}": value for name, value in chosen.path_parameters.items()}
    for name, value in chosen.request.url.params.items():
        examples[f"query {name}"] = int(value) if name in ("limit", "from", "to") else value
    if content := chosen.request.content:
        examples["body"] = content.decode() if chosen.route.body is bytes else json.loads(content)
    for each in [*reversed(seen), chosen]:
        examples |= _answer(each)
    return examples


def _is_same_read(one: Exchange, other: Exchange) -> bool:
    asked = [(each.request.url, each.request.headers) for each in (one, other)]
    return one.route.method == "GET" and asked[0] == asked[1]


def _answer(exchange: Exchange) -> JsonObject:
    response = exchange.response
    media_type = response.headers["Content-Type"].partition(";")[0]
    if media_type == JSON:
        return {JSON: response.json()}
    if media_type == "text/csv":
        lines = response.content.decode("utf-8-sig").splitlines()
        return {media_type: "\n".join(lines[:_MAX_CSV_LINES])}
    return {}


def _fields(value: Any, place: str = "") -> set[str]:
    if isinstance(value, dict):
        places = ((f"{place}/{name}", item) for name, item in value.items())
        return {place}.union(*(_fields(item, inner) for inner, item in places))
    if isinstance(value, list):
        return {place}.union(*(_fields(item, place) for item in value))
    return {place}


def _errors(api: Any) -> None:
    """A tour of the errors, in each API."""
    sale = journal() | {"journal_id": "sale-1"}
    entry = {"debit_account": "asset:bank", "credit_account": "revenue:sales", "amount": 25}
    writes = {
        "/ledger/post": (sale, "journal_id", "/ledger/sale-9"),
        "/api/v1/ledger/entries": (
            entry | {"transaction_type": "SALE", "reference_id": "order-1"},
            "reference_id",
            "/api/v1/ledger/contracts/LEDGER-ABCD1234",
        ),
        "/billing/products": ({"code": "delivery"}, "code", "/billing/products/pickup"),
    }
    for path, (body, field, missing) in writes.items():
        assert api.post(path, body, key=f"first-{field}").ok
        refused = [
            api.post(path, body | {field: 7}),
            api.post(path, body, auth=False),
            api.as_("auditor").post(path, body),
            api.get(missing),
            api.post(path, body | {field: "another"}, key=f"first-{field}"),
            api.post(path, b" " * (MAX_BODY_BYTES + 1)),
        ]
        for fault in (RuntimeError(), Unavailable("the store did not answer")):
            with mock.patch.object(api.ledger, "commit", side_effect=fault):
                refused.append(api.post(path, body | {field: "another"}))
        statuses = [answer.status for answer in refused]
        assert statuses == [status for status in wording.OUTCOMES if status >= 400], refused
