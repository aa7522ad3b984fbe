"""A whole back end in memory, with a signer that is cheap because its keys are worthless."""

import hashlib
import io
import random
from collections import defaultdict
from dataclasses import replace
from functools import cache
from itertools import count, islice, takewhile

from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ed25519, padding, rsa, utils

from counterfoil.audit.canonical import dumps, loads
from counterfoil.audit.signers import Algorithm, PublicKey
from counterfoil.local.backend import PolledJobs
from counterfoil.service.ports import Backend, Conflict
from counterfoil.service.records import HOME, MAX_ACTIONS, BalanceRow

_EXPONENT = 65537


def memory_backend(store=None):
    store = store or MemoryStore()
    return Backend(store, ToySigner(), Files(), MemoryArchive(), MemorySecrets(), PolledJobs())


class MemoryStore:
    max_actions = MAX_ACTIONS

    def __init__(self):
        self._lanes = defaultdict(dict)
        self._heads = {}
        self._documents = {}
        self._listings = defaultdict(dict)
        self._postings = defaultdict(dict)
        self._rows = defaultdict(dict)

    def commit(self, transaction):
        self.check(transaction)
        self.apply(transaction)

    def check(self, transaction):
        tenant = transaction.tenant
        if any(e.position.seq in self._lanes[tenant, e.position.lane] for e in transaction.events):
            raise Conflict(lane_taken=True)
        expected = [
            *transaction.checks.items(),
            *((d.key, d.version) for d in transaction.deletes),
            *(
                (w.document.key, w.replaces.version if w.replaces else 0)
                for w in transaction.writes
            ),
        ]
        for key, version in expected:
            if (self._documents[key].version if key in self._documents else 0) != version:
                raise Conflict
        for increment in transaction.increments:
            found = self._row(tenant, increment.row.account_id, increment.row.lane)
            counters = found.counters if found else {}
            if found and increment.row.guard:
                raise Conflict
            if any(counters.get(name, 0) < floor for name, floor in increment.floors.items()):
                raise Conflict

    def apply(self, transaction):
        tenant = transaction.tenant
        for event in transaction.events:
            lane, seq = event.position
            stored = replace(event, payload=_copy(event.payload), private=_copy(event.private))
            self._lanes[tenant, lane][seq] = stored
            self._heads[tenant, lane] = max(seq, self._heads.get((tenant, lane), 0))
        written = [write.document for write in transaction.writes]
        for document in (*transaction.deletes, *written):
            if before := self._documents.pop(document.key, None):
                for name, place in before.listings.items():
                    del self._listings[before.key.namespace, name][place]
        for document in written:
            stored = self._documents[document.key] = replace(document, body=_copy(document.body))
            for name, place in document.listings.items():
                self._listings[document.key.namespace, name][place] = stored
        for posting in transaction.postings:
            self._postings[tenant, posting.account_id][posting.place] = posting
        for increment in transaction.increments:
            self._add(tenant, increment.row)

    def head(self, tenant, lane):
        return self._lanes[tenant, lane].get(self._heads.get((tenant, lane)))

    def events(self, tenant, lane, from_seq, limit):
        found = map(self._lanes[tenant, lane].get, count(from_seq))
        return list(islice(takewhile(bool, found), limit))

    def events_at(self, tenant, positions):
        return {at: e for at in positions if (e := self._lanes[tenant, at.lane].get(at.seq))}

    def documents(self, keys):
        return {key: self._documents[key] for key in keys if key in self._documents}

    def listing(self, namespace, name, span, limit):
        return _page(self._listings[namespace, name], span, limit)

    def postings(self, tenant, account_id, span, limit):
        return _page(self._postings[tenant, account_id], span, limit)

    def home_rows(self, tenant, account_ids):
        return {id_: row for id_ in account_ids if (row := self._row(tenant, id_, HOME))}

    def balances(self, tenant, span, limit):
        page = _page(self._rows[tenant], span, limit)
        return [[rows[lane] for lane in sorted(rows)] for rows in page]

    def dump(self, tenant):
        events = (e for (t, _), lane in self._lanes.items() if t == tenant for e in lane.values())
        records = [
            *(event.position for event in events),
            *(d for key, d in self._documents.items() if key.namespace == tenant),
            *(p for (t, _), held in self._postings.items() if t == tenant for p in held.values()),
            *(row for rows in self._rows[tenant].values() for row in rows.values()),
        ]
        return iter(records)

    def _row(self, tenant, account_id, lane):
        return self._rows[tenant].get(account_id, {}).get(lane)

    def _add(self, tenant, row):
        before = self._row(tenant, row.account_id, row.lane) or replace(row, counters={})
        counters = dict(before.counters)
        for name, amount in row.counters.items():
            counters[name] = counters.get(name, 0) + amount
        after = BalanceRow(row.account_id, row.lane, counters, before.guard)
        self._rows[tenant].setdefault(row.account_id, {})[row.lane] = after


def _page(by_place, span, limit):
    places = sorted((p for p in by_place if span.low <= p <= span.high), reverse=span.descending)
    return [by_place[place] for place in places[:limit]]


def _copy(value):
    """What comes back from a real store has been through JSON."""
    return loads(dumps(value))


class Files:
    def __init__(self):
        self.contents = {}

    def put(self, name, content):
        self.contents[name] = content

    def get(self, name):
        return self.contents.get(name)

    def delete(self, name):
        self.contents.pop(name, None)

    def link(self, name, *, filename, content_type):
        return f"memory://blobs/{name}"


class MemoryArchive:
    """As in S3, each write of a name is a version of its own."""

    def __init__(self):
        self._versions = {}

    def address(self, name):
        return f"memory://archive/{name}"

    def put(self, name, chunks, metadata):
        content = b"".join(chunks)
        version = hashlib.sha256(content).hexdigest()
        self._versions[name, version] = content
        return version

    def open(self, name, version):
        return io.BytesIO(self._versions[name, version])

    def link(self, name, version, *, filename, content_type):
        return f"{self.address(name)}?{version}"

    def check(self):
        """Memory is always within reach."""


class MemorySecrets:
    def __init__(self):
        self._values = {}

    def put(self, tenant, name, value):
        self._values[tenant, name] = value

    def get(self, tenant, name):
        return self._values.get((tenant, name))

    def delete(self, tenant, name):
        self._values.pop((tenant, name), None)


class ToySigner:
    """Real signatures by keys that follow from a number, so every run signs the same bytes."""

    def __init__(self):
        self._generations = dict.fromkeys(Algorithm, 0)
        self._private = {}

    def current(self, algorithm):
        key, private = _toy_key(algorithm, self._generations[algorithm])
        self._private[key.signer_kid] = private
        return key

    def sign(self, key, message):
        private = self._private[key.signer_kid]
        if key.algorithm is Algorithm.RSA:
            return private.sign(message, padding.PKCS1v15(), utils.Prehashed(hashes.SHA256()))
        return private.sign(message)

    def rotate(self, algorithm):
        self._generations[algorithm] += 1
        return self.current(algorithm)


@cache
def _toy_key(algorithm, generation):
    chance = random.Random(generation)
    if algorithm is Algorithm.RSA:
        private = _rsa_512(_prime(chance), _prime(chance))
    else:
        private = ed25519.Ed25519PrivateKey.from_private_bytes(chance.randbytes(32))
    der = private.public_key().public_bytes(
        serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo
    )
    return PublicKey.from_der(algorithm, der), private


def _prime(chance):
    odd = count(chance.getrandbits(256) | 3 << 254 | 1, 2)
    return next(n for n in odd if pow(2, n - 1, n) == 1 and n % _EXPONENT != 1)


def _rsa_512(p, q):
    d = pow(_EXPONENT, -1, (p - 1) * (q - 1))
    public = rsa.RSAPublicNumbers(_EXPONENT, p * q)
    numbers = rsa.RSAPrivateNumbers(p, q, d, d % (p - 1), d % (q - 1), pow(q, -1, p), public)
    return numbers.private_key()
