"""Words in a table's cells that change what a row means."""

import re
from functools import lru_cache

from counterfoil.statements.model import Category
from counterfoil.statements.tables.headers import labels
from counterfoil.statements.text import folded

_OUT = labels(
    "debit|dr|d|db|dbit|out|outgoing|withdrawal|s|soll|belastung|af|debet|débito|cargo|addebito|dare"
)
_IN = labels(
    "credit|cr|c|crdt|in|incoming|deposit|h|haben|gutschrift|bij|kredit|crédito|abono|accredito|avere"
)
_SIDES = {**dict.fromkeys(_OUT, -1), **dict.fromkeys(_IN, 1)}
_NOT_BOOKED = labels(
    "pending|failed|declined|denied|rejected|cancelled|canceled|reverted|vorgemerkt"
    "|umsatz vorgemerkt|offen|abgelehnt|en attente|refusé|pendiente|in sospeso|in behandeling"
)
_NO_IMPACT = labels("memo|nota|notiz|note|promemoria")
_TOTALS = re.compile(
    r"(grand |sub ?|net )?(totals?|totale?|totali|totaux|totaal|sum|summe|summa|suma|gesamt\w*"
    r"|zwischensumme|razem|yhteensa|celkem)\b"
)
_OPENING = re.compile(
    r"(opening|beginning|starting|previous) balance|(balance )?brought forward|anfangssaldo"
    r"|alter (kontostand|saldo)|solde (initial|precedent)|ancien solde|beginsaldo"
    r"|saldo (inicial|iniziale|anterior|poczatkowe)|ingaende saldo"
)
_CLOSING = re.compile(
    r"(closing|ending) balance|(balance )?carried forward|endsaldo|schlusssaldo"
    r"|neuer (kontostand|saldo)|solde final|nouveau solde|eindsaldo"
    r"|saldo (final|finale|koncowe)|utgaende saldo"
)
_MENTIONS_BALANCE = re.compile(r"balance|forward|saldo|solde|kontostand")
_AFTER_LABEL = re.compile(r"( (as of|as at|at|on|am|au|al|per))?[\d ]*")
# In this order, because a "dispute fee" is a fee and a "payment refund" a refund.
_CATEGORIES = {
    Category.FEE: r"\bfees?\b|gebuhr|frais|comision|tariffa|paymentcost|invoicededuction",
    Category.DISPUTE: r"dispute|chargeback|ruckbuchung|litige|contracargo",
    Category.REFUND: r"refund|ruckzahlung|rembours|reembolso|rimborso|terugbetaling",
    Category.CONVERSION: r"conversi|umrechnung|omrekening|^exchange$",
    Category.PAYOUT: r"payout|(general|user initiated) withdrawal|allgemeine abbuchung",
    Category.REVERSAL: r"reversal|storno",
    Category.INTEREST: r"^interest|^zinsen|^interets",
    Category.PAYMENT: r"^charge$|^settled$|payment|zahlung|paiement|\bpago|pagamento|betaling",
}
_LONGEST_LABEL = 80


def side(word: str) -> int | None:
    """1 for a word that means money in, -1 for money out."""
    return {"+": 1, "-": -1}.get(word) or _SIDES.get(_label(word))


def is_not_booked(status: str) -> bool:
    return _label(status) in _NOT_BOOKED


def has_no_impact(impact: str) -> bool:
    return _label(impact) in _NO_IMPACT


def is_total(cell: str) -> bool:
    return bool(_TOTALS.match(_label(cell)))


def balance_kind(cells: list[str]) -> str | None:
    """`opening` or `closing`, if a cell is such a label and no more."""
    if not _MENTIONS_BALANCE.search(" ".join(cells).lower()):
        return None
    for label in map(_label, cells):
        for kind, pattern in (("opening", _OPENING), ("closing", _CLOSING)):
            if (match := pattern.match(label)) and _AFTER_LABEL.fullmatch(label, match.end()):
                return kind
    return None


def category(kind: str) -> Category | None:
    return _category(_label(kind))


@lru_cache(maxsize=256)
def _category(label: str) -> Category | None:
    return next((found for found, words in _CATEGORIES.items() if re.search(words, label)), None)


def _label(cell: str) -> str:
    return _folded(cell[:_LONGEST_LABEL]) if cell else ""


_folded = lru_cache(maxsize=256)(folded)
