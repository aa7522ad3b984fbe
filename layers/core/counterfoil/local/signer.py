"""The signer on key files that only their owner can read."""

from pathlib import Path

from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ed25519, padding, rsa, utils

from counterfoil.audit.signers import Algorithm, PublicKey
from counterfoil.domain.errors import SigningFailure
from counterfoil.local import disk

_PrivateKey = rsa.RSAPrivateKey | ed25519.Ed25519PrivateKey


class FileSigner:
    """One file for each algorithm. Rotation replaces it: the registry keeps the public half."""

    def __init__(self, folder: Path) -> None:
        self._paths = {algorithm: folder / f"{algorithm}.pem" for algorithm in Algorithm}
        self._current: dict[Algorithm, tuple[tuple[int, int], PublicKey]] = {}
        self._private: dict[str, _PrivateKey] = {}
        for algorithm, path in self._paths.items():
            if not path.exists():
                self._generate(algorithm, replace=False)

    def current(self, algorithm: Algorithm) -> PublicKey:
        path = self._paths[algorithm]
        try:
            status = path.stat()
            stamp = (status.st_ino, status.st_ctime_ns)
            if algorithm not in self._current or self._current[algorithm][0] != stamp:
                self._current[algorithm] = (stamp, self._load(algorithm, path.read_bytes()))
        except (OSError, TypeError, ValueError) as error:
            raise SigningFailure(f"the key file {path.name} cannot be read") from error
        return self._current[algorithm][1]

    def sign(self, key: PublicKey, message: bytes) -> bytes:
        private = self._private[key.signer_kid]
        if isinstance(private, rsa.RSAPrivateKey):
            # The message is a digest already, and must not be hashed again.
            return private.sign(message, padding.PKCS1v15(), utils.Prehashed(hashes.SHA256()))
        return private.sign(message)

    def rotate(self, algorithm: Algorithm) -> PublicKey:
        self._generate(algorithm, replace=True)
        return self.current(algorithm)

    def _generate(self, algorithm: Algorithm, *, replace: bool) -> None:
        private: _PrivateKey = (
            rsa.generate_private_key(public_exponent=65537, key_size=2048)
            if algorithm is Algorithm.RSA
            else ed25519.Ed25519PrivateKey.generate()
        )
        pem = private.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        )
        with disk.reporting_failures():
            disk.write(self._paths[algorithm], [pem], replace=replace)

    def _load(self, algorithm: Algorithm, pem: bytes) -> PublicKey:
        # Full validation tests both primes at every start. One verified signature shows as well
        # that a file of our own making is intact.
        private = serialization.load_pem_private_key(pem, None, unsafe_skip_rsa_key_validation=True)
        if not isinstance(private, _PrivateKey):
            raise TypeError("neither an RSA nor an Ed25519 key")
        der = private.public_key().public_bytes(
            serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo
        )
        key = PublicKey.from_der(algorithm, der)
        self._private[key.signer_kid] = private
        if not key.verifies(bytes(32), self.sign(key, bytes(32))):
            raise ValueError("the key does not verify its own signature")
        return key
