from counterfoil.service.batches import BATCH_SECONDS, MAX_BATCH, MAX_JOURNALS_PER_EVENT
from tests.support.client import journal, line
from tests.support.marks import local_only


def outcomes(answer):
    return ["ok" if result["ok"] else result["error"]["code"] for result in answer.ok["results"]]


def test_one_bad_journal_fails_alone_and_later_ones_see_earlier_ones(api):
    api.post("/accounts", {"account_id": "wallet", "guard": "debits_must_not_exceed_credits"})
    top_up = journal("bank", "wallet", 100)
    batch = {
        "INSUFFICIENT_FUNDS": journal("wallet", "shop", 1),
        "ok": top_up,
        "LEDGER_IMBALANCE": journal(entries=[line("a", "debit", 2), line("b", "credit", 1)]),
        "VALIDATION_ERROR": journal(cents=1.5),
        "IDEMPOTENCY_CONFLICT": top_up | {"context": {"other": 1}},
    }
    rest = [top_up, journal("wallet", "shop", 60), journal("wallet", "shop", 60), "nonsense"]

    answer = api.post("/ledger/batch", {"journals": [*batch.values(), *rest]})

    assert outcomes(answer) == [*batch, "ok", "ok", "INSUFFICIENT_FUNDS", "VALIDATION_ERROR"]
    assert (api.balance("wallet"), api.balance("bank")) == (-40, 100)


def test_journals_are_packed_as_far_as_the_store_allows(api):
    batch = [journal(f"a{n % 3}", "b", 1) for n in range(130)]

    assert set(outcomes(api.post("/ledger/batch", {"journals": batch}, key="k"))) == {"ok"}

    packed = [len(e.data["journals"]) for e in api.events() if e.event_type == "ledger.batch"]
    assert packed[0] == (
        MAX_JOURNALS_PER_EVENT if api.ledger.backend.store.max_actions > 100 else 23
    )
    assert (sum(packed), api.balance("b")) == (130, -130)
    assert api.get(f"/ledger/{batch[-1]['journal_id']}").ok["journal"]["entries"][0]["amount_cents"]


def test_sending_a_batch_again_posts_nothing_twice(api):
    batch = [journal() for _ in range(3)]
    first = api.post("/ledger/batch", {"journals": batch}, key="k").ok

    with api.writing_nothing():
        for key in ("k", None):
            again = api.post("/ledger/batch", {"journals": batch}, key=key)
            assert (again.ok, again.replayed) == (first, True)
        assert api.post("/ledger/post", batch[1]).replayed
        other = api.post("/ledger/batch", {"journals": [journal()]}, key="k")

    assert other.refusal == (409, "IDEMPOTENCY_CONFLICT")


@local_only
def test_when_time_runs_short_the_answer_says_which_were_not_tried(api, clock, monkeypatch):
    body = {"journals": [journal(cents=1) for _ in range(150)]}
    with monkeypatch.context() as patch:
        patch.setattr(api.ledger, "meter", lambda *_: clock.advance(seconds=BATCH_SECONDS))
        cut_short = api.post("/ledger/batch", body, key="k")

    assert outcomes(cut_short) == ["ok"] * 100 + ["NOT_TRIED"] * 50
    assert outcomes(api.post("/ledger/batch", body, key="k")) == ["ok"] * 150
    assert api.balance("asset:cash") == 150


@local_only
def test_a_batch_holds_one_to_a_thousand_journals(api):
    full = [journal() for _ in range(MAX_BATCH)]

    for journals in ([], [*full, journal()]):
        assert api.post("/ledger/batch", {"journals": journals}).refusal == (
            400,
            "VALIDATION_ERROR",
        )
    assert outcomes(api.post("/ledger/batch", {"journals": full})) == ["ok"] * MAX_BATCH
