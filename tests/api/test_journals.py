import base64
import hashlib
import json
import subprocess

import pytest
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding, utils
from iso4217 import Currency

from counterfoil.domain.journals import MAX_ACCOUNTS, MAX_CURRENCIES, MAX_LINES
from tests.support.client import escaped, journal, line, lines

SALE = {
    "journal_id": "jrn-20251117-0001",
    "entries": [
        line("asset:escrow:order-123", "debit", 19999, meta={}),
        line("revenue:sku-abc", "credit", 19999, meta={}),
    ],
    "context": {"source": "marketplace", "order_id": "order-123"},
    "ts": "2025-11-17T12:00:00Z",
}


def test_a_journal_posts_reads_back_and_shows_in_both_balances(api):
    posted = api.post("/ledger/post", SALE).ok

    assert posted == {
        "ok": True,
        "journal_id": SALE["journal_id"],
        "posted_at": posted["posted_at"],
    }
    assert api.get("/ledger/jrn-20251117-0001").ok["journal"] == SALE | {
        "ts": "2025-11-17T12:00:00.000Z",
        "posted_at": posted["posted_at"],
        "reverses": None,
        "reversed_by": None,
    }
    assert api.balance("asset:escrow:order-123") == 19999
    assert api.balance("revenue:sku-abc") == -19999


def test_a_journals_signature_verifies_against_the_public_registry(api):
    audit = api.get(f"/ledger/{api.transfer()}").ok["audit"]
    signers = {s["signer_kid"]: s for s in api.get("/audit/signers", auth=False).ok["signers"]}
    signer = signers[audit["signer_kid"]]
    key = serialization.load_pem_public_key(signer["public_key_pem"].encode())

    assert (signer["algorithm"], key.key_size) == ("rsa-sha256", 2048)
    key.verify(
        base64.b64decode(audit["signature"]),
        bytes.fromhex(audit["hash"]),
        padding.PKCS1v15(),
        utils.Prehashed(hashes.SHA256()),
    )


_CHECK_CHAIN = """
const {createHash, publicDecrypt} = require("crypto");
const {events, signers} = JSON.parse(require("fs").readFileSync(0, "utf8"));
const canon = v => Array.isArray(v) ? `[${v.map(canon)}]` : v && typeof v === "object"
  ? `{${Object.keys(v).sort().map(k => JSON.stringify(k) + ":" + canon(v[k]))}}`
  : JSON.stringify(v);
const sha = (text, hex) => createHash("sha256").update(text).update(hex ?? "", "hex").digest("hex");
let before = null;
console.log(JSON.stringify(events.map(e => {
  const pem = signers.find(s => s.signer_kid === e.signer_kid).public_key_pem;
  const good = sha(canon(e.payload), before) === e.hash
    && sha(canon(e.private)) === e.payload.private_hash
    && publicDecrypt(pem, Buffer.from(e.signature, "base64")).toString("hex").endsWith(e.hash);
  before = e.hash;
  return good;
})));
"""


def test_the_chain_verifies_in_another_language(api, program):
    api.transfer(cents=10**24 - 1)
    api.transfer(context={"note": "<b> \\ é \u2028 😀", "10": 1.0, "9": [1e21, 2**70, 0.1]})
    log = {
        "events": api.every("/audit/events", "events"),
        "signers": api.get("/audit/signers").ok["signers"],
    }

    command = [program("node"), "-e", _CHECK_CHAIN]
    run = subprocess.run(command, input=json.dumps(log), capture_output=True, text=True)

    assert json.loads(run.stdout) == [True] * 4, run.stderr


def test_personal_text_is_only_in_the_private_part_which_auditors_do_not_get(api):
    entries = [line("a", "debit", 1, meta={"name": "Zoë"}), line("b", "credit", 1)]
    api.post("/ledger/post", journal(entries=entries, context={"mail": "z@x.test"}), key="z@x.test")

    whole = api.get("/audit/events").content.decode()
    public = api.as_("auditor").get("/audit/events").content.decode()

    assert all(text in whole for text in ("Zoë", "z@x.test"))
    assert not any(text in public for text in ("Zoë", "z@x.test", '"private"'))
    assert api.secret not in whole
    assert hashlib.sha256(api.secret.encode()).hexdigest() not in whole


@pytest.mark.parametrize(
    "id_", ["INV/2025/001", "Müller & Söhne #7", "a?b=%41+c", "a/postings", "'; --", "😀" * 200]
)
def test_any_printable_text_is_an_id(api, id_):
    api.transfer(id_, "other", journal_id=id_)

    assert api.get(f"/ledger/{escaped(id_)}").ok["journal"]["journal_id"] == id_
    assert api.balance(id_) == 1999
    assert api.get(f"/accounts/{escaped(id_)}/postings").ok["postings"][0]["journal_id"] == id_


def test_balances_stay_exact_beyond_64_bits(api):
    context = {"big": 2**70, "text": str(2**70)}
    ids = [api.transfer(cents=10**24 - 1, context=context) for _ in range(3)]

    read = api.get(f"/ledger/{ids[0]}").ok["journal"]
    assert (read["entries"][0]["amount_cents"], read["context"]) == (10**24 - 1, context)
    assert api.balance("asset:cash") == 3 * (10**24 - 1)


def test_a_journal_may_mix_currencies_and_repeat_an_account(api):
    entries = [*lines("a", "b", 100, "usd"), *lines("b", "a", 30), *lines("a", "b", 5, "Jpy")]
    api.transfer(entries=entries)

    usd = api.figures("a")
    assert (usd["debits_cents"], usd["credits_cents"], usd["balance_cents"]) == (100, 30, 70)
    assert api.balance("a", "JPY") == 5
    assert len(api.every("/accounts/a/postings", "postings", limit=1)) == 3


def test_the_largest_journal_fits_one_transaction(api):
    codes = [currency.code for currency in Currency][:MAX_CURRENCIES]
    half = MAX_ACCOUNTS // 2
    entries = [
        entry
        for n in range(MAX_LINES // 2)
        for entry in lines(
            f"d{n % half}", f"c{n % half}", 10**23, codes[n // half % MAX_CURRENCIES]
        )
    ]

    assert api.post("/ledger/post", journal(entries=entries), key="k").ok
    assert len(api.every("/accounts", "accounts")) == MAX_ACCOUNTS


def test_a_record_too_large_for_an_item_reads_back_whole(api):
    context = {"blob": base64.b64encode(hashlib.shake_128(b"").digest(600_000)).decode()}

    assert api.get(f"/ledger/{api.transfer(context=context)}").ok["journal"]["context"] == context


def test_one_writer_makes_one_chain_whose_times_rise_though_the_clock_steps_back(api, clock):
    api.transfer()
    clock.advance(hours=-1)
    api.transfer()
    api.transfer()

    events = api.events()
    times = [event.created_at for event in events]
    assert [event.position for event in events] == [(0, seq) for seq in range(len(events))]
    assert [event.prev_hash for event in events] == [None, *(e.hash for e in events[:-1])]
    assert times == sorted(set(times))


def test_another_tenant_sees_nothing_and_may_use_the_same_ids(api):
    api.transfer(journal_id="j", cents=5)
    other = api.as_(tenant="other")

    assert other.get("/ledger/j").refusal == (404, "NOT_FOUND")
    assert other.get("/accounts/asset:cash").refusal == (404, "NOT_FOUND")
    assert other.every("/journals", "journals") == []
    other.transfer(journal_id="j", cents=7)
    assert (api.balance("asset:cash"), other.balance("asset:cash")) == (5, 7)
