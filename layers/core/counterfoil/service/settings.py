"""Settings: each is the environment variable `COUNTERFOIL_<NAME>`, on both back ends."""

import os
from dataclasses import dataclass, fields

from counterfoil.domain import tokens
from counterfoil.domain.addresses import Reach, Url


@dataclass(frozen=True)
class Settings:
    env: str = "local"
    """The deployment's label in exports."""
    public_url: str = ""
    """Where people reach the API, for links. By default, the address that a request came to."""
    mtls: bool = False
    """Whether the TLS layer asks for client certificates. The template or `serve` sets it."""
    oidc_issuer: str = ""
    oidc_audience: str = ""
    oidc_tenant_claim: str = "tenant"
    oidc_roles_claim: str = "roles"
    oidc_role_map: str = ""
    stripe_api_base: str = ""
    webhook_allow_private: bool = False
    webhook_hosts: str = ""
    """The only hosts that webhooks may go to, with commas between them. By default, any."""

    @classmethod
    def from_environment(cls) -> "Settings":
        given = {
            field.name: text.lower() in ("1", "true") if field.type is bool else text
            for field in fields(cls)
            if (text := os.environ.get(f"COUNTERFOIL_{field.name.upper()}"))
        }
        return cls(**given)  # type: ignore[arg-type]  # each was converted by its field's type

    @property
    def webhook_reach(self) -> Reach:
        hosts = self.webhook_hosts.lower().replace(",", " ").split()
        return Reach(self.webhook_allow_private, frozenset(hosts))

    def claim_rules(self) -> tokens.ClaimRules:
        """How tokens are read. Raises `ValueError`, naming the setting, if they cannot be."""
        try:
            issuer = Url.parse(self.oidc_issuer)
        except ValueError as error:
            raise ValueError(f"COUNTERFOIL_OIDC_ISSUER is wrong: {error}") from None
        if not (issuer.secure or issuer.is_loopback):
            raise ValueError("COUNTERFOIL_OIDC_ISSUER may start with http:// only on loopback")
        if not self.oidc_audience:
            raise ValueError("COUNTERFOIL_OIDC_ISSUER needs COUNTERFOIL_OIDC_AUDIENCE")
        try:
            role_map = tokens.parse_role_map(self.oidc_role_map or tokens.DEFAULT_ROLE_MAP)
        except ValueError as error:
            raise ValueError(f"COUNTERFOIL_OIDC_ROLE_MAP is wrong: {error}") from None
        return tokens.ClaimRules(self.oidc_tenant_claim, self.oidc_roles_claim, role_map)
