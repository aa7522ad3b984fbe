"""The address guard as pure functions, and connections to our own listeners on loopback."""

import socket
import ssl
import threading
import time
from contextlib import closing, suppress
from ipaddress import ip_address

import pytest

from counterfoil.domain.addresses import Reach, Url, is_public
from counterfoil.outside import connections
from counterfoil.outside.connections import Connection, Unreachable
from tests.support.certificates import Authority
from tests.support.listeners import Receiver

NOT_PUBLIC = """
    127.0.0.1 127.9.9.9 0.0.0.0 10.0.0.1 172.16.0.1 192.168.1.1 169.254.169.254 100.64.0.1
    192.0.0.8 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255
    :: ::1 fe80::1 fe80::1%eth0 fec0::1 fd00:ec2::254 ff02::1 2001:db8::1 2001::1
    ::ffff:127.0.0.1 ::ffff:169.254.169.254 ::127.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:7f00:1::
"""
PUBLIC = "8.8.8.8 172.32.0.1 100.128.0.1 2606:4700::1111 ::ffff:8.8.8.8 64:ff9b::8.8.8.8"


def test_only_public_addresses_pass():
    addresses = [*NOT_PUBLIC.split(), *PUBLIC.split()]

    assert [text for text in addresses if is_public(ip_address(text))] == PUBLIC.split()


@pytest.mark.parametrize(
    "text",
    [
        *("", "example.com", "ftp://example.com", "file:///etc/passwd", "https://", "https:///x"),
        *("https://a:b@example.com", "https://example.com/#x", "https://example.com\\@other"),
        *("https://example.com:0", "https://example.com:65536", "https://[::1", "https://a..b"),
        *("https://example.com/a b", "https://example.com/\r\nX: y", "https://bücher.example"),
        f"https://{'a' * 64}.example",
        f"https://example.com/{'a' * 2000}",
    ],
    ids=lambda text: text[:30],
)
def test_a_malformed_url_is_refused(text):
    with pytest.raises(ValueError, match=r"send|it"):
        Url.parse(text)


def test_a_url_is_read_into_what_a_connection_needs():
    assert Url.parse("HTTPS://Example.com?a=1") == Url(True, "example.com", 443, "/?a=1")
    assert Url.parse("http://[::1]:81/x") == Url(False, "::1", 81, "/x")


@pytest.mark.parametrize(
    ("reach", "text", "objection"),
    [
        (Reach(), "https://example.com/hooks", None),
        (Reach(), "http://example.com", "it must start with https://"),
        (Reach(), "https://10.0.0.1", "its host is not public"),
        (Reach(), "https://[::ffff:127.0.0.1]", "its host is not public"),
        (Reach(), "https://api.LOCALHOST.", "its host is not public"),
        (Reach(private=True), "http://10.0.0.1", None),
        (Reach(hosts=frozenset({"example.com"})), "https://example.com:8443", None),
        (
            Reach(True, frozenset({"example.com"})),
            "https://example.com.example.net",
            "its host is not among those that this deployment may call",
        ),
    ],
)
def test_the_settings_decide_which_urls_may_be_called(reach, text, objection):
    assert reach.objection(Url.parse(text)) == objection


def post(address, seconds=20, **options):
    with closing(Connection(Url.parse(address), seconds, **options)) as connection:
        return connection.request("POST", {}, b"{}").status


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "2130706433", "0x7f.0.0.1"])
def test_a_host_that_leads_to_loopback_is_refused_before_any_connection(host):
    with Receiver() as receiver:
        with pytest.raises(Unreachable, match="not public"):
            post(f"http://{host}:{receiver.port}", admits=Reach().admits)
        assert receiver.connections == 0


def test_the_address_that_was_checked_is_the_one_connected_to(monkeypatch):
    looked_up, resolve = [], socket.getaddrinfo

    def only_loopback(host, *arguments, **options):
        looked_up.append(host)
        return resolve("127.0.0.1", *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", only_loopback)
    with Receiver() as receiver:
        assert post(f"http://receiver.test:{receiver.port}") == 200

    assert looked_up == ["receiver.test", "127.0.0.1"]
    assert receiver.requests[0].headers["host"] == f"receiver.test:{receiver.port}"


def test_a_receivers_certificate_must_be_trusted_and_name_its_host(tmp_path, monkeypatch):
    authority = Authority(tmp_path, "ours")
    issued, context = authority.issue("receiver"), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(issued.certificate, issued.key)

    with Receiver(context) as receiver:
        with pytest.raises(Unreachable, match="certificate"):
            post(receiver.url)
        monkeypatch.setattr(connections, "_tls", authority.client_context)
        with pytest.raises(Unreachable, match="certificate"):
            post(f"https://2130706433:{receiver.port}")
        assert post(receiver.url) == 200


def serving(listener, *answers):
    def serve():
        for answer in answers:
            with suppress(OSError), listener.accept()[0] as peer:
                while not peer.recv(4096).endswith(b"{}"):
                    pass
                answer(peer)

    threading.Thread(target=serve, daemon=True).start()
    return f"http://127.0.0.1:{listener.getsockname()[1]}"


def trickle(peer):
    peer.sendall(b"HTTP/1.1 200 OK\r\nX-Slow: ")
    while True:
        peer.sendall(b"a")
        time.sleep(0.02)


def flood(peer):
    peer.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
    while True:
        peer.sendall(b"a" * 65536)


def test_an_answer_that_trickles_is_cut_off_and_an_endless_one_left_unread():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = serving(listener, flood, lambda peer: peer.sendall(b"hello\r\n"), trickle)

        assert post(address) == 200
        with pytest.raises(Unreachable, match="not HTTP"):
            post(address)
        with pytest.raises(Unreachable, match=r"no answer within 0\.3 seconds"):
            post(address, seconds=0.3)


def test_a_connection_that_the_receiver_dropped_is_opened_again():
    def answer_once(peer):
        peer.sendall(b"HTTP/1.1 204 No Content\r\n\r\n")

    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = Url.parse(serving(listener, answer_once, answer_once))
        with closing(Connection(url, 20)) as connection:
            assert [connection.request("POST", {}, b"{}").status for _ in range(2)] == [204, 204]
