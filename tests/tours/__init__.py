"""Tours: each module's `tour(api)` calls every route of one area once or more, with success.

They use HTTP alone, so they run in-process, against the local server and against a stack. The
sample events and the examples in the OpenAPI documents are recorded from them.
"""

import importlib
import pkgutil


def every():
    """Each tour by name. A tour expects an operator's client in a tenant of its own."""
    modules = (found.name for found in pkgutil.iter_modules(__path__))
    return {name: importlib.import_module(f"{__name__}.{name}").tour for name in modules}
