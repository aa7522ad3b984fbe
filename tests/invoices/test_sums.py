from collections import Counter
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from counterfoil.domain import invoices
from counterfoil.domain.invoice_settlements import MAX_SPLITS, Advice, Payment, Split, settle
from counterfoil.domain.invoices import Terms
from counterfoil.domain.money import AMOUNT_LIMIT, Money
from counterfoil.domain.printable import Party
from tests.support.invoices import CLEARING, FEES, RECEIVABLE, REVENUE, UNAPPLIED

NOW = "2025-11-17T12:00:00.000Z"
AMOUNTS = st.integers(1, 400) | st.integers(1, AMOUNT_LIMIT - 1)


@st.composite
def advices(draw):
    cents = draw(AMOUNTS)
    payment = Payment("stripe", "pi", Money(cents, "USD"), draw(st.integers(0, cents)))
    cuts = sorted(draw(st.lists(st.integers(0, 10_000), max_size=MAX_SPLITS - 1)))
    points = [high - low for low, high in pairwise([0, *cuts, 10_000])]
    return Advice("s", "i", payment, tuple(Split(f"party:{n}", x) for n, x in enumerate(points)))


@given(AMOUNTS, st.lists(advices(), min_size=1, max_size=5))
def test_the_books_agree_with_the_invoice_after_any_payments(owed, payments):
    invoice, _ = invoices.book(Terms("i", Money(owed, "USD"), "buyer:1", Party("Acme")), "j", NOW)
    books = Counter({RECEIVABLE: owed, REVENUE: -owed})
    received = fees = 0

    for advice in payments:
        invoice, _, journal = settle(invoice, advice, "j", "p", NOW)
        for line in journal.entries:
            books[line.account_id] += line.signed_cents
        received += advice.payment.amount.cents
        fees += advice.payment.fee_cents

        assert (books[CLEARING], books[FEES]) == (received - fees, fees)
        assert books[RECEIVABLE] == invoice.due.cents == max(owed - received, 0)
        assert -books[UNAPPLIED] == invoice.unapplied.cents == max(received - owed, 0)
        shared = -sum(cents for name, cents in books.items() if name.startswith("party:"))
        assert shared == invoice.paid.cents == owed + books[REVENUE]
        assert invoice.status == ("paid" if received >= owed else "partially_paid")


@given(advices())
def test_shares_add_up_and_each_is_within_a_cent_of_its_exact_part(advice):
    amount = advice.payment.amount
    invoice, _ = invoices.book(Terms("i", amount, "buyer:1", Party("Acme")), "j", NOW)

    _, settlement, _ = settle(invoice, advice, "j", "p", NOW)

    assert sum(settlement.share_cents) == amount.cents
    for split, share in zip(advice.splits, settlement.share_cents, strict=True):
        assert abs(share * 10_000 - amount.cents * split.basis_points) < 10_000
