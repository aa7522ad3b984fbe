"""Certificate authorities that exist for one test run."""

import hashlib
import ssl
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

_ONLY_SIGNS_CERTIFICATES = x509.KeyUsage(*[False] * 5, True, True, False, False)


@dataclass
class Issued:
    certificate: Path
    key: Path

    @property
    def pem(self):
        return self.certificate.read_text()

    @property
    def fingerprint(self):
        return hashlib.sha256(ssl.PEM_cert_to_DER_cert(self.pem)).hexdigest()


class Authority:
    def __init__(self, folder, name):
        self._folder, self._name = folder, name
        self._key = ec.generate_private_key(ec.SECP256R1())
        self.certificate = self._sign(
            name, self._key, 1, x509.BasicConstraints(True, None), _ONLY_SIGNS_CERTIFICATES
        ).certificate

    def issue(self, name, days=1):
        """Good for a client, and for a server on 127.0.0.1. With negative `days`, expired."""
        address = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
        return self._sign(name, ec.generate_private_key(ec.SECP256R1()), days, address)

    def client_context(self, issued=None):
        """Trusts this authority's servers, and presents `issued`."""
        context = ssl.create_default_context(cafile=self.certificate)
        if issued:
            context.load_cert_chain(issued.certificate, issued.key)
        return context

    def _sign(self, name, key, days, *extensions):
        now = datetime.now(UTC)
        builder = x509.CertificateBuilder(
            issuer_name=x509.Name.from_rfc4514_string(f"CN={self._name}"),
            subject_name=x509.Name.from_rfc4514_string(f"CN={name}"),
            public_key=key.public_key(),
            serial_number=x509.random_serial_number(),
            not_valid_before=now - timedelta(days=30),
            not_valid_after=now + timedelta(days=days),
        )
        for extension in extensions:
            builder = builder.add_extension(extension, critical=name == self._name)
        for identifier in (
            x509.SubjectKeyIdentifier.from_public_key(key.public_key()),
            x509.AuthorityKeyIdentifier.from_issuer_public_key(self._key.public_key()),
        ):
            builder = builder.add_extension(identifier, critical=False)

        issued = Issued(self._folder / f"{name}.crt", self._folder / f"{name}.key")
        certificate = builder.sign(self._key, hashes.SHA256())
        issued.certificate.write_bytes(certificate.public_bytes(Encoding.PEM))
        issued.key.write_bytes(key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
        return issued
