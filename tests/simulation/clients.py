"""Requests, the processes that serve them, and clients that send them again."""

import io
from dataclasses import dataclass, field
from functools import partial
from urllib.parse import urlencode

from counterfoil.api import catalog
from counterfoil.api.access import Access
from counterfoil.api.resolver import Api
from counterfoil.audit.canonical import dumps, loads
from counterfoil.domain.roles import Role
from counterfoil.local.gateway import event_of
from counterfoil.service import keys, tenants
from counterfoil.service.changes import Call, Change
from tests.simulation.faults import Crash, Process
from tests.simulation.world import TENANTS

MAX_SENDINGS = 5
IMPATIENCE = 0.25
"""How often a client sends a request again while the first is still under way."""

_idle_apis = []


@dataclass
class Answer:
    status: int
    body: dict
    first: int
    last: int
    """How many of the tenant's events had landed when it was asked for, and when it was given."""

    @property
    def ok(self):
        return self.status < 300


@dataclass
class Request:
    """One thing that a client wants, however often it is sent."""

    kind: str
    tenant: str
    method: str
    path: str
    body: dict | None = None
    query: dict = field(default_factory=dict)
    key: str | None = None
    answers: list = field(default_factory=list)
    """None where the process died."""
    events: list = field(default_factory=list)
    """All that landed on its behalf, as the store saw it."""
    namespaces: set = field(default_factory=set)

    def __str__(self):
        statuses = [answer and answer.status for answer in self.answers]
        return f"{self.method} {self.path} {self.query or self.body} of {self.tenant} {statuses}"

    @property
    def successes(self):
        return [answer for answer in self.answers if answer and answer.ok]


class Front:
    """The gateway. A request goes to an idle process, or to a new one."""

    def __init__(self, world):
        self._world = world
        self._idle = []
        self._secrets = {tenant: self._new_key(tenant) for tenant in TENANTS}

    def send(self, request, *, repeatable=True):
        """Send until there is an answer to act on. Gives the body of a success, or None."""
        world = self._world
        world.requests.append(request)
        if repeatable and request.method != "GET" and world.chance.random() < IMPATIENCE:
            world.timeline.spawn(partial(self._serve, request), world.chance.uniform(0, 0.02))
        for number in range(MAX_SENDINGS if repeatable else 1):
            answer = self._serve(request)
            if answer and answer.status < 500 and not _is_unfinished(answer):
                return answer.body if answer.ok else None
            world.timeline.sleep(world.chance.uniform(0, 0.02 * 2**number))
        return None

    def _serve(self, request):
        world, log = self._world, self._world.logs[request.tenant]
        idle = self._idle
        process = idle.pop(world.chance.randrange(len(idle))) if idle else Process(world)
        process.request, first, answer = request, len(log), None
        try:
            sent = _resolve(process, self._event(request))
        except Crash:
            pass
        else:
            answer = Answer(sent["statusCode"], loads(sent["body"]), first, len(log))
            idle.append(process)
        request.answers.append(answer)
        return answer

    def _event(self, request):
        secret = self._secrets[request.tenant]
        environ = {
            "REQUEST_METHOD": request.method,
            "PATH_INFO": request.path,
            "QUERY_STRING": urlencode(request.query),
            "wsgi.url_scheme": "https",
            "wsgi.input": io.BytesIO(b"" if request.body is None else dumps(request.body)),
        }
        if request.path.startswith("/api/v1"):
            environ["HTTP_X_LEDGER_API_KEY"] = secret
        else:
            environ["HTTP_AUTHORIZATION"] = f"Bearer {secret}"
        if request.key:
            environ["HTTP_IDEMPOTENCY_KEY"] = request.key
        return event_of(environ)

    def _new_key(self, tenant):
        """As `keys.create`, whose secret would differ from run to run."""
        ledger, secret = self._world.ledger, f"{keys.SECRET_PREFIX}simulated_{tenant}"

        def decide(books):
            key = keys.new(books, secret, Role.OPERATOR, None)
            return Change("key.create", save=[keys.KEYS(key)], facts=key.facts, result=key.key_id)

        calls = Call(tenant), Call(tenant)
        tenants.ensure(ledger, calls[0])
        ledger.commit(calls[1], str, decide)
        self._world.logs[tenant] += [call.event for call in calls]
        return secret


def _is_unfinished(answer):
    """A batch says of some journals that they are to be sent again."""
    errors = (result.get("error") for result in answer.body.get("results", ()))
    return any(e and e["code"] in ("NOT_TRIED", "UNAVAILABLE", "SIGNING_FAILURE") for e in errors)


def _resolve(process, event):
    # Declaring the routes costs more than a request, so an `Api` is lent to a process for one.
    if not hasattr(process, "access"):
        process.access = Access(process.ledger)
    api = _idle_apis.pop() if _idle_apis else Api(process.ledger, catalog.groups())
    api.ledger, api._access = process.ledger, process.access
    try:
        return api(event)
    finally:
        _idle_apis.append(api)
