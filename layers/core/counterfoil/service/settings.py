"""Settings: each is the environment variable `COUNTERFOIL_<NAME>`, on both back ends."""

import os
from dataclasses import dataclass, fields


@dataclass(frozen=True)
class Settings:
    env: str = "local"
    """The deployment's label in exports."""
    public_url: str = ""
    """Where people reach the API, for links. By default, the address that a request came to."""
    mtls: bool = False
    oidc_issuer: str = ""
    oidc_audience: str = ""
    oidc_tenant_claim: str = "tenant"
    oidc_roles_claim: str = "roles"
    oidc_role_map: str = ""
    stripe_api_base: str = ""
    webhook_allow_private: bool = False

    @classmethod
    def from_environment(cls) -> "Settings":
        given = {
            field.name: text.lower() in ("1", "true") if field.type is bool else text
            for field in fields(cls)
            if (text := os.environ.get(f"COUNTERFOIL_{field.name.upper()}"))
        }
        return cls(**given)  # type: ignore[arg-type]  # each was converted by its field's type
