import hashlib
from decimal import Decimal

import pytest

from tests.support.marks import local_only
from tests.support.settlement import PAYEE, approved_task, draft, funded, pdf_text


def test_a_released_contracts_pdf_is_there_at_once_and_its_hash_is_in_the_log(api):
    deal = approved_task(api, amount=200, feeBasisPoints=250)
    assert deal.pdf().status == 404
    assert deal.settle().ok
    settled = api.events()[-1].hash

    download = deal.pdf()

    text = pdf_text(download)
    assert all(part in text for part in (deal.id, "$200.00", "$5.00", "$195.00"))
    assert settled in "".join(text.split())
    assert api.events()[-1].data["files"] == [hashlib.sha256(download.content).hexdigest()]
    with api.writing_nothing():
        assert deal.pdf().content == download.content


@local_only
def test_a_broken_renderer_does_not_touch_the_release(api, monkeypatch):
    deal = funded(api)
    with monkeypatch.context() as broken:
        broken.setattr("counterfoil.pdf.invoice.render", lambda printable: 1 / 0)
        assert deal.release().ok["data"]["state"] == "FUNDS_RELEASED"
        assert deal.pdf().status == 500

    assert api.balance(PAYEE) == -10_000
    assert "$100.00" in pdf_text(deal.pdf())


@local_only
@pytest.mark.parametrize(
    ("amount", "currency", "shown"), [("1500", "JPY", "¥1,500"), ("1.500", "KWD", "1.500")]
)
def test_another_currency_is_printed_on_request_in_its_own_decimals(api, amount, currency, shown):
    deal = draft(api, Decimal(amount), currency=currency)
    assert deal.release().ok
    assert api.balance(PAYEE, currency) == -1500
    assert "POST /api/v1/ledger/invoices" in deal.pdf().message

    assert deal.print(escrowAmount=Decimal(amount)).ok

    assert shown in pdf_text(deal.pdf())


@local_only
def test_the_name_prints_as_typed_and_outlives_a_later_move(api):
    deal = funded(api)
    with api.writing_nothing():
        assert deal.print(escrowAmount=99).refusal == (400, "VALIDATION_ERROR")

    printed = deal.print(tenantName="<b>Acme & Sons</b> ก").ok["data"]
    assert printed["undrawableCharacters"] == ["U+0E01"]
    assert "In escrow" in pdf_text(deal.pdf())
    assert deal.release().ok

    text = pdf_text(deal.pdf())
    assert ("<b>Acme & Sons</b>" in text, "In escrow" in text) == (True, False)


@local_only
def test_the_lines_add_up_when_one_milestone_took_anothers_share(api):
    deal = funded(api, milestones=[{"title": "Design", "amount": 60}, {"title": "Build"}])
    build = deal.read()["milestones"][1]["id"]
    assert deal.do("release", releaseType="MILESTONE", milestoneId=build, amount=100).ok

    assert "$60.00" in pdf_text(deal.pdf()).partition("no longer covers")[2]


@local_only
def test_every_milestone_is_printed_however_many_pages_that_takes(api):
    titles = [f"Stage {number:03} of the work" for number in range(199)]
    plan = [{"title": "Everything", "amount": 100}, *({"title": title} for title in titles)]
    deal = draft(api, milestones=plan)

    assert deal.print().ok["data"]["pages"] > 1

    text = pdf_text(deal.pdf())
    assert [title for title in titles if title not in text] == []


@local_only
def test_a_year_of_milestones_without_amounts_get_a_line_each(api):
    titles = [f"Month {number}" for number in range(1, 13)]
    deal = draft(api, milestones=[{"title": title} for title in titles])
    assert deal.release().ok

    assert "\n".join(titles) in pdf_text(deal.pdf())
