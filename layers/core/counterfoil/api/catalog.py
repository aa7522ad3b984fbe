"""Every group of routes. A Lambda function imports only its own, so it does not use this."""

import importlib
import pkgutil

from counterfoil.api.routes import Routes

_PACKAGES = (
    "counterfoil.api.finance",
    "counterfoil.api.settlement",
    "counterfoil.api.billing",
    "counterfoil.web",
)


def groups() -> list[Routes]:
    """The `routes` of each module in the dialects' packages and in `web`."""
    modules = (
        importlib.import_module(found.name)
        for package in _PACKAGES
        for found in pkgutil.iter_modules(importlib.import_module(package).__path__, f"{package}.")
    )
    return [module.routes for module in modules if hasattr(module, "routes")]
