"""Whether each part of the back end really works."""

import hashlib
from collections.abc import Callable

from counterfoil.audit.signers import Algorithm
from counterfoil.domain.errors import LedgerError, SigningFailure, Unavailable
from counterfoil.service.ports import Backend
from counterfoil.service.records import SYSTEM, Key

_PROBE = hashlib.sha256(b"counterfoil readiness probe").digest()
_PROBE_NAME = "ready/probe"


def check(backend: Backend) -> dict[str, bool]:
    probes: dict[str, Callable[[], object]] = {
        "store": lambda: backend.store.documents([Key(SYSTEM, "probe", "probe")]),
        "signer": lambda: _sign(backend),
        "blobs": lambda: _round_trip(backend),
        "archive": backend.archive.check,
    }
    return {name: _works(probe) for name, probe in probes.items()}


def signing_configured(backend: Backend) -> bool:
    return _works(lambda: backend.signer.current(Algorithm.RSA))


def _works(probe: Callable[[], object]) -> bool:
    try:
        probe()
    except LedgerError:
        return False
    return True


def _sign(backend: Backend) -> None:
    key = backend.signer.current(Algorithm.RSA)
    if not key.verifies(_PROBE, backend.signer.sign(key, _PROBE)):
        raise SigningFailure("the signer's signature does not verify")


def _round_trip(backend: Backend) -> None:
    backend.blobs.put(_PROBE_NAME, _PROBE)
    if backend.blobs.get(_PROBE_NAME) != _PROBE:
        raise Unavailable("a stored file did not read back")
