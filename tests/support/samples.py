"""The sample events in events/. Running this module records them from the tours."""

import json
import re
import tempfile

import httpx

from counterfoil.api import catalog
from counterfoil.local.gateway import Gateway
from tests import tours
from tests.support.processes import Server
from tests.support.stripe import LoopbackStripe
from tests.support.template import FUNCTIONS, ROOT, reached_by

FOLDER = ROOT / "events"
KEY = "YOUR_KEY"
"""Stands where a request held a credential."""

SECRET = re.compile(r"cf_[0-9a-f]{64}|\b(?:[sr]k_(?:test|live)|whsec)_[\w+/=]+")
HOST = "abcdef1234.execute-api.us-east-1.amazonaws.com"

_CLIENTS_OWN_HEADERS = {"accept-encoding", "connection", "content-length", "user-agent"}
_PARAMETER = re.compile(r"<(\w+)>")


def path_to(route, id_):
    return _PARAMETER.sub(id_, route.path)


def file_of(route):
    _, function = reached_by(route.method, path_to(route, "id"))
    return (
        FOLDER / function.name / f"{'-'.join(re.findall(r'[a-z0-9_]+', str(route).lower()))}.json"
    )


def route_of(event, routes):
    """The first of a resolver's `routes` that takes the event, or None."""
    asked = f"{event['requestContext']['http']['method']} {event['rawPath']}"
    patterns = ((route, _PARAMETER.sub(".+", re.escape(str(route)))) for route in routes)
    return next((route for route, pattern in patterns if re.fullmatch(pattern, asked)), None)


def of(function):
    """A function's samples by the names of their files."""
    files = sorted((FOLDER / function.name).glob("*.json"))
    return {file.stem: json.loads(file.read_text()) for file in files}


def record():
    """Ids and times differ from run to run, so a sample is replaced only if its fields have."""
    recorded = {}
    for event in map(_as_on_aws, _requests_of_tours()):
        _, function = reached_by(event["requestContext"]["http"]["method"], event["rawPath"])
        if route := route_of(event, function.handler.api.routes):
            recorded.setdefault(file_of(route), event)

    for file, event in recorded.items():
        if not file.exists() or _fields(json.loads(file.read_text())) != _fields(event):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(event, indent=2, ensure_ascii=False) + "\n")

    wanted = {file_of(route) for group in catalog.groups() for route in group.declared}
    for file in FOLDER.glob("*/*.json"):
        function = FUNCTIONS.get(file.parent.name)
        if file not in wanted and (function is None or function.route_keys):
            file.unlink()
    for file in sorted(wanted - set(recorded)):
        print(f"no tour made {file.relative_to(ROOT)}")


def _requests_of_tours():
    requests = []

    def keep(response):
        if not response.is_error:
            requests.append(response.request)

    with (
        tempfile.TemporaryDirectory() as folder,
        LoopbackStripe() as stripe,
        Server(f"{folder}/data", environment={"COUNTERFOIL_STRIPE_API_BASE": stripe.url}) as server,
    ):
        server.http.event_hooks["response"].append(keep)
        for name, tour in tours.every().items():
            tour(server.client(f"acme-{name}".replace("_", "-"), role="operator"))
    return requests


def _as_on_aws(request):
    events = []

    def keep(event):
        events.append(event)
        return {"statusCode": 200, "headers": {}, "body": "", "isBase64Encoded": False}

    httpx.WSGITransport(Gateway(keep)).handle_request(request)
    event = json.loads(SECRET.sub(KEY, json.dumps(events[0])))
    headers = {k: v for k, v in event["headers"].items() if k not in _CLIENTS_OWN_HEADERS}
    event["headers"] = headers | {"host": HOST, "x-forwarded-proto": "https"}
    event["routeKey"], _ = reached_by(request.method, event["rawPath"])
    event["requestContext"] |= {"domainName": HOST, "requestId": "JKJaXmPLvHcESHA=", "timeEpoch": 0}
    event["requestContext"]["http"]["sourceIp"] = "192.0.2.1"
    if not event["body"]:
        del event["body"]
    return event


def _fields(event):
    names = re.findall(r'"(\w+)":', event.get("body", ""))
    query = re.findall(r"(\w+)=", event["rawQueryString"])
    return event["routeKey"], set(event["headers"]), set(query), set(names)


if __name__ == "__main__":
    record()
