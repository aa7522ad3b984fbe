"""Which addresses we may be told to call. A tenant's URL must not reach into our own network."""

import re
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import TypeAlias
from urllib.parse import urlsplit

IpAddress: TypeAlias = IPv4Address | IPv6Address

MAX_URL_LENGTH = 2000

_PORTS = {"https": 443, "http": 80}
_URL = re.compile(r"[!-\[\]-~]+")
_NAME = re.compile(r"([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}\.?")

_GLOBAL_UNICAST = ip_network("2000::/3")
_NAT64 = ip_network("64:ff9b::/96")
# Tunnels and protocol ranges, about which `is_global` differs between versions of Python.
_SPECIAL = [ip_network(n) for n in ("192.0.0.0/24", "192.88.99.0/24", "2001::/23", "2002::/16")]


@dataclass(frozen=True, slots=True)
class Url:
    secure: bool
    host: str
    port: int
    target: str
    """The path and the query."""

    @classmethod
    def parse(cls, text: str) -> "Url":
        if len(text) > MAX_URL_LENGTH or not _URL.fullmatch(text):
            raise ValueError(
                f"send at most {MAX_URL_LENGTH:,} ASCII characters, without spaces or backslashes"
            )
        try:
            parts = urlsplit(text)
            host, port = parts.hostname or "", parts.port
        except ValueError:
            raise ValueError("its host or port cannot be read") from None
        if parts.scheme not in _PORTS or port == 0 or not (_literal(host) or _NAME.fullmatch(host)):
            raise ValueError("send an address such as https://example.com/hooks")
        if "@" in parts.netloc or "#" in text:
            raise ValueError("it must have no user name, password or fragment")
        target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        return cls(parts.scheme == "https", host, port or _PORTS[parts.scheme], target)

    @property
    def is_loopback(self) -> bool:
        address = _literal(self.host)
        return address.is_loopback if address else self.host == "localhost"


@dataclass(frozen=True, slots=True)
class Reach:
    """Where webhooks may go."""

    private: bool = False
    """Whether to addresses that are not public, and without TLS."""
    hosts: frozenset[str] = frozenset()
    """If there are any, the only hosts."""

    def objection(self, url: Url) -> str | None:
        """What can be said against a URL without looking up its host."""
        if self.hosts and url.host not in self.hosts:
            return "its host is not among those that this deployment may call"
        if self.private:
            return None
        if not url.secure:
            return "it must start with https://"
        address = _literal(url.host)
        local = url.host.removesuffix(".").rpartition(".")[2] == "localhost"
        return "its host is not public" if local or (address and not is_public(address)) else None

    def admits(self, address: IpAddress) -> bool:
        """A name may lead anywhere, and elsewhere each time, so every connection asks this."""
        return self.private or is_public(address)


def is_public(address: IpAddress) -> bool:
    if isinstance(address, IPv6Address):
        if address.ipv4_mapped or address in _NAT64:
            return is_public(IPv4Address(address.packed[-4:]))
        if address not in _GLOBAL_UNICAST:
            return False
    special = address.is_multicast or any(address in network for network in _SPECIAL)
    return address.is_global and not special


def _literal(host: str) -> IpAddress | None:
    try:
        return ip_address(host)
    except ValueError:
        return None
