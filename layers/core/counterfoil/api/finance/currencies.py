"""The currencies that the ledger takes."""

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.requests import Request
from counterfoil.api.routes import PUBLIC, Routes
from counterfoil.api.wire import View
from counterfoil.domain import currencies

routes = Routes(FINANCE)


class CurrencyView(View):
    currency: str
    decimals: int


class Currencies(Ok):
    currencies: list[CurrencyView]


@routes.get("/currencies", role=PUBLIC)
def list_currencies(request: Request) -> Currencies:
    """List every currency, with the number of decimals that its minor unit stands for."""
    known = sorted(currencies.every().items())
    return Currencies(currencies=[CurrencyView(currency=code, decimals=n) for code, n in known])
