"""Tenants' secrets as encrypted parameters of Systems Manager."""

from contextlib import suppress

from counterfoil.aws.clients import Clients, calling


class SsmSecrets:
    def __init__(self, clients: Clients, path: str) -> None:
        self._clients = clients
        self._path = path

    def put(self, tenant: str, name: str, value: str) -> None:
        with calling("SSM"):
            self._clients.ssm.put_parameter(
                Name=self._name(tenant, name),
                Value=value,
                Type="SecureString",
                Tier="Intelligent-Tiering",
                Overwrite=True,
            )

    def get(self, tenant: str, name: str) -> str | None:
        with calling("SSM"):
            ssm = self._clients.ssm
            try:
                found = ssm.get_parameter(Name=self._name(tenant, name), WithDecryption=True)
            except ssm.exceptions.ParameterNotFound:
                return None
        return found["Parameter"]["Value"]

    def delete(self, tenant: str, name: str) -> None:
        with calling("SSM"), suppress(self._clients.ssm.exceptions.ParameterNotFound):
            self._clients.ssm.delete_parameter(Name=self._name(tenant, name))

    def _name(self, tenant: str, name: str) -> str:
        return f"{self._path}/{tenant}/{name}"
