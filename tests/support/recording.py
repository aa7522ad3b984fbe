"""Running every tour in-process, and keeping what was asked and answered."""

import re
from dataclasses import dataclass

import httpx

from counterfoil.api import catalog
from counterfoil.api.resolver import Api
from counterfoil.api.routes import Route
from counterfoil.background import runner
from counterfoil.local.backend import from_folder
from counterfoil.service.ledger import Ledger
from counterfoil.service.settings import Settings
from tests import tours
from tests.support import network
from tests.support.client import Client, in_process

_PARAMETER = re.compile(r"<(\w+)>")
_UNFINISHED = re.compile(rb'"status":"(running|generating)"')


@dataclass(frozen=True)
class Exchange:
    tour: str
    route: Route
    path_parameters: dict
    request: httpx.Request
    response: httpx.Response


def ledger_in(folder, stripe):
    return Ledger(from_folder(folder), settings=Settings(stripe_api_base=stripe.url))


def record(ledger, stripe, **more_tours):
    """Every exchange, in order. Nothing can be reached meanwhile but the loopback `stripe`."""
    http, routes, exchanges = in_process(ledger), Api(ledger, catalog.groups()).routes, []

    def keep(response):
        if _UNFINISHED.search(response.read()):
            runner.drain(ledger)
        request = response.request
        for route in routes:
            pattern = _PARAMETER.sub(r"(?P<\1>.+)", re.escape(str(route)))
            if match := re.fullmatch(pattern, f"{request.method} {request.url.path}"):
                exchanges.append(Exchange(name, route, match.groupdict(), request, response))
                return

    http.event_hooks["response"].append(keep)
    with network.only(stripe.server_address):
        for name, tour in (tours.every() | more_tours).items():
            tour(Client(http, ledger, f"acme-{name}".replace("_", "-"), "operator"))
    return exchanges


def successes(exchanges):
    """Each route's successful exchanges, those of the tour that is most about its module first."""
    by_route, called = {}, {}
    for exchange in exchanges:
        if not exchange.response.is_error:
            by_route.setdefault(exchange.route, []).append(exchange)
            called.setdefault(_area(exchange), set()).add(exchange.route)
    for seen in by_route.values():
        seen.sort(key=lambda exchange: -len(called[_area(exchange)]))
    return by_route


def _area(exchange):
    return exchange.tour, exchange.route.handler.__module__
