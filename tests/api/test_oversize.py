import json

import pytest

from counterfoil.api import oversize
from counterfoil.api.resolver import Api
from tests.support.billing import Market, allocation, tag_values, tags
from tests.support.settlement import CONTRACTS, funded

LAMBDA_ANSWER_BYTES = 6 * 1024 * 1024


@pytest.fixture
def sent(monkeypatch):
    """The status and size of each answer as Lambda would count it."""
    answers, serve = [], Api.__call__

    def measured(*arguments):
        answer = serve(*arguments)
        answers.append((answer["statusCode"], len(json.dumps(answer, ensure_ascii=False).encode())))
        return answer

    monkeypatch.setattr(Api, "__call__", measured)
    return answers


def test_an_invoice_larger_than_a_lambda_answer_is_read_whole_by_the_sdk(api, sent):
    market, heavy = Market(api), {f"key{number}": "語" * 200 for number in range(50)}
    invoice = market.sale()
    market.transaction(220, *[allocation(invoice, "buyer", 1)] * 220, tags=tags(**heavy))

    read = market.read(invoice)

    assert len(read.model_dump_json().encode()) > LAMBDA_ANSWER_BYTES
    assert [tag_values(payment.transaction) for payment in read.payments] == [heavy] * 220
    assert sent[-1][0] == 302
    assert max(size for _, size in sent) < LAMBDA_ANSWER_BYTES


def test_a_contract_too_large_to_send_reads_the_same(api, sent, monkeypatch):
    path = f"{CONTRACTS}/{funded(api).id}"
    direct = api.get(path)

    monkeypatch.setattr(oversize, "MAX_JSON_BYTES", 1000)

    assert api.as_("auditor").get(path).content == direct.content
    assert sent[-1][0] == 302
