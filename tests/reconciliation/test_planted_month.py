from collections import Counter

import pytest

from counterfoil.domain.matching.findings import Reason
from tests.support.marks import local_only
from tests.support.reconciliation import Month, connect, reconcile, report_rows
from tests.support.verifying import assert_verifies


def check(api, stripe_server, month):
    stripe = connect(api, stripe_server)
    for arguments, more in month.records:
        stripe.add(*arguments, **more)
    assert all(
        r["ok"] for r in api.post("/ledger/batch", {"journals": month.journals}).ok["results"]
    )

    result = reconcile(api)

    found = Counter(
        (d["reason"], d["order_id"], d["ledger_amount"], d["provider_amount"])
        for d in result["discrepancies"]
    )
    assert found == month.planted
    assert set(result["summary"]["by_reason"]) == set(Reason)
    assert result["summary"]["matches"] == month.matches
    rows = report_rows(api, result["reconcile_id"])
    named = Counter(id_ for row in rows for id_ in row["journal_ids"].split("; ") if id_)
    in_november = {j["journal_id"] for j in month.journals if j["ts"].startswith("2025-11")}
    assert set(named.values()) == {1}
    assert in_november <= set(named)
    assert result["summary"]["total_ledger_entries"] == len(in_november)


@local_only
@pytest.mark.parametrize("seed", range(8))
def test_the_report_of_a_generated_month_holds_exactly_what_was_planted(api, stripe_server, seed):
    check(api, stripe_server, Month.generate(seed, each=12))


def test_both_stores_find_what_was_planted(api, stripe_server):
    check(api, stripe_server, Month.generate(seed=99, each=1))
    assert_verifies(api)
