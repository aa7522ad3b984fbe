"""The routes in worker processes over the AWS adapters, so that HTTP requests really race."""

import sys
from dataclasses import asdict

from counterfoil.api import catalog
from counterfoil.api.resolver import Api
from counterfoil.aws.backend import from_environment
from counterfoil.local.gateway import Gateway
from counterfoil.service.ledger import Ledger
from tests.support.processes import Server


def application():
    return Gateway(Api(Ledger(from_environment()), catalog.groups()))


class MinistackServer(Server):
    """It runs nothing in the background."""

    def __init__(self, folder, ministack):
        resources = ministack.new_resources()
        names = {f"COUNTERFOIL_{k.upper()}": name for k, name in asdict(resources).items()}
        super().__init__(folder, environment=ministack.environment | names)
        self._backend = resources.backend(ministack.clients)

    def command(self):
        options = f"--interface wsgi --factory --workers 3 --blocking-threads 1 --port {self.port}"
        return [sys.executable, "-m", "granian", *options.split(), f"{__name__}:application"]

    def backend(self):
        return self._backend
