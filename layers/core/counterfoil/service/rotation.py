"""Replacing a signing key. The old one stays in the registry, so what it signed still verifies."""

from contextlib import suppress
from types import NoneType

from counterfoil.audit.signers import Algorithm, PublicKey
from counterfoil.domain.errors import SigningFailure
from counterfoil.service import tenants
from counterfoil.service.changes import Call, Change
from counterfoil.service.ledger import Ledger


def rotate(ledger: Ledger, actor: str, algorithm: Algorithm) -> PublicKey:
    """Make a new key current, and record that in every tenant's log."""
    retired = None
    # A key that can no longer be used is one of the reasons to rotate.
    with suppress(SigningFailure):
        retired = ledger.signing.key(algorithm).signer_kid
    key = ledger.backend.signer.rotate(algorithm)
    ledger.signing.register(key)

    facts = {
        "algorithm": algorithm.value,
        "signer_kid": key.signer_kid,
        "retired_signer_kid": retired,
    }
    change = Change("signer.rotate", facts=facts, result=None)
    for tenant in tenants.every(ledger):
        ledger.commit(Call(tenant.tenant_id, actor), NoneType, lambda _: change)
    return key
