"""The console, the API reference, and the answer to any path that no other function has."""

from counterfoil.api.finance import caller, currencies
from counterfoil.aws.functions import HttpFunction
from counterfoil.web import console, docs

handler = HttpFunction(docs.routes, console.routes, caller.routes, currencies.routes)
