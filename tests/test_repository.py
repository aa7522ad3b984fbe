"""What must never be committed."""

import gzip
import re
import subprocess
from pathlib import Path

import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ed25519

from counterfoil.service import keys

ROOT = Path(__file__).parents[1]

_PRIVATE_KEY = re.compile(rb"-{5}BEGIN [A-Z0-9 ]*PRIVATE KEY( BLOCK)?-{5}")
_API_KEY = re.compile(keys.SECRET_PREFIX.encode() + rb"(?!0{64})[0-9a-f]{64}")


def holds_a_secret(content):
    if content.startswith(b"\x1f\x8b"):
        content = gzip.decompress(content)
    return bool(_PRIVATE_KEY.search(content) or _API_KEY.search(content))


def test_no_file_holds_a_private_key_or_an_api_key():
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    listed = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(listed, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    files = [ROOT / name for name in names.split("\0") if (ROOT / name).is_file()]

    assert Path(__file__) in files
    assert [file for file in files if holds_a_secret(file.read_bytes())] == []


@pytest.mark.parametrize("form", ["PKCS8", "OpenSSH"])
def test_the_scan_finds_a_private_key(form):
    pem = ed25519.Ed25519PrivateKey.generate().private_bytes(
        serialization.Encoding.PEM,
        getattr(serialization.PrivateFormat, form),
        serialization.NoEncryption(),
    )

    assert holds_a_secret(b"key: " + pem)
    assert holds_a_secret(gzip.compress(pem))


def test_the_scan_finds_an_api_key():
    assert holds_a_secret(f"Bearer {keys.new_secret()}".encode())
