"""Every route, against the table in docs/access.md. A new route needs a row there."""

import re
from dataclasses import dataclass
from pathlib import Path

import httpx

from counterfoil.api import catalog, dialects
from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.resolver import Api
from counterfoil.api.routes import Routes
from tests import tours
from tests.support.client import Client, in_process
from tests.support.marks import local_only
from tests.support.samples import path_to, route_of

PAGE = Path(__file__).parents[2] / "docs" / "access.md"
ADMITTED = {
    "anyone": {None, "auditor", "service", "operator", "platform"},
    "auditor": {"auditor", "service", "operator"},
    "service": {"service", "operator"},
    "operator": {"operator"},
    "platform": {"platform"},
}

_ROW = re.compile(rf"^\| `([A-Z]+ /\S*)` \| ({'|'.join(ADMITTED)}) \|", re.MULTILINE)
_TRACE = re.compile(
    r"[0-9a-f]{20,}|(?:LEDGER|AGENT)-\w{8}|\d{4}-\d\d-\d\dT[\d:]{8}\.(?!000|999)\d+Z"
)
"""A generated id, a hash or a moment: what only one tenant's books hold."""


@dataclass
class Toured:
    """A request that succeeded in a tour, with the ids of that tour's tenant in it."""

    owner: Client
    request: httpx.Request
    answer: str


def documented():
    rows = _ROW.findall(PAGE.read_text())
    return sorted((name.replace("{", "<").replace("}", ">"), role) for name, role in rows)


def credentials(client):
    """The key wherever any route looks for one."""
    if client is None:
        return {}
    names = (dialects.LEDGER_KEY_HEADER, dialects.PLATFORM_KEY_HEADER)
    return {"Authorization": f"Bearer {client.secret}", **dict.fromkeys(names, client.secret)}


def run_tours(server, routes):
    toured = {}

    def keep(response):
        request = response.request
        asked = {
            "rawPath": request.url.path,
            "requestContext": {"http": {"method": request.method}},
        }
        if not response.is_error and (route := route_of(asked, routes)):
            answer = response.read().decode(errors="replace")
            toured[str(route)] = Toured(owner, request, answer)

    with httpx.Client(base_url=server.url, timeout=60, trust_env=False) as http:
        for tour in tours.every().values():
            owner = server.client(role="operator")
            owner.http, http.event_hooks = http, {"response": [keep]}
            tour(owner)
    return toured


def by_role(server, route, weakest, clients):
    """With no such id and a broken body, so that one who is let in changes nothing."""
    body = None if route.method == "GET" else b"["
    for role, client in clients.items():
        path, headers = path_to(route, "no-such-id"), credentials(client)
        status = server.http.request(route.method, path, content=body, headers=headers).status_code
        if role in ADMITTED[weakest]:
            fits = status not in (401, 403) and status < 500
        else:
            fits = status == (403 if role else 401)
        if not fits:
            yield f"{route} answers {status} to {role or 'no credential'}"


def by_stranger(server, route, weakest, toured, stranger):
    """The owner's very request, with another tenant's key."""
    sent = toured.request
    headers = {"Content-Type": sent.headers.get("Content-Type", ""), **credentials(stranger)}
    got = server.http.request(route.method, sent.url, content=sent.content, headers=headers)
    if "<" in route.path and got.status_code != 404:
        yield f"{route} answers {got.status_code} for another tenant's id"
    traces = set(_TRACE.findall(toured.answer)) - set(_TRACE.findall(f"{sent.url} {sent.content}"))
    reads = weakest == "auditor" or route.method == "GET"
    if reads and (leaked := traces & set(_TRACE.findall(got.text))):
        yield f"{route} shows another tenant {sorted(leaked)}"
    if any(event.actor_id == "stranger" for event in toured.owner.events()):
        yield f"{route} lets another tenant write"


def test_every_route_admits_whom_the_documented_table_says_and_no_other_tenant(server):
    auditor = server.client(role="auditor")
    stranger = server.client().as_("operator", name="stranger")
    clients = {role: role and auditor.as_(role) for role in ADMITTED["anyone"]}
    routes = Api(auditor.ledger, catalog.groups()).routes
    assert [name for name, _ in documented()] == sorted(map(str, routes))
    table, toured, problems = dict(documented()), run_tours(server, routes), []

    # The stranger writes last, or its own books would come to hold the ids that it asks for.
    for route in sorted(routes, key=lambda r: ("<" not in r.path, table[str(r)] != "auditor")):
        weakest = table[str(route)]
        problems += by_role(server, route, weakest, clients)
        if "operator" not in ADMITTED[weakest] or weakest == "anyone":
            continue
        if str(route) in toured:
            problems += by_stranger(server, route, weakest, toured[str(route)], stranger)
        else:
            problems.append(f"{route} is in no tour")

    assert not problems, "\n".join(problems)


@local_only
def test_a_route_that_declares_no_role_is_closed_to_all(ledger):
    routes = Routes(FINANCE)

    @routes.get("/forgotten")
    def forgotten(request) -> Ok:
        return Ok()

    api = Client(in_process(ledger, [routes]), ledger)
    answers = [api.as_(role).get("/forgotten") for role in ("operator", "platform")]

    assert {answer.status for answer in [*answers, api.get("/forgotten", auth=False)]} == {403}
