"""Amounts as banks and spreadsheets spell them."""

import re
import unicodedata
from dataclasses import dataclass, replace
from decimal import Decimal

from counterfoil.domain import currencies
from counterfoil.domain.money import Money
from counterfoil.statements.findings import Unclear, quoted

_LONGEST = 80
_DOLLARS = "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU BRL DOP JMD TTD BBD BSD BMD FJD XCD NAD"
# A sign names a currency only where it has one meaning. Otherwise it just has to fit.
_SIGNS = {
    sign: tuple(codes.split())
    for sign, codes in {
        "$": _DOLLARS, "¥": "JPY CNY", "kr": "SEK NOK DKK ISK", "€": "EUR", "euro": "EUR",
        "euros": "EUR", "£": "GBP", "us$": "USD", "c$": "CAD", "ca$": "CAD", "a$": "AUD",
        "au$": "AUD", "nz$": "NZD", "hk$": "HKD", "s$": "SGD", "mx$": "MXN", "r$": "BRL",
        "fr": "CHF XOF XAF", "sfr": "CHF", "zł": "PLN", "kč": "CZK", "ft": "HUF", "lei": "RON",
        "₹": "INR", "₩": "KRW", "₺": "TRY", "₪": "ILS", "₽": "RUB", "₴": "UAH", "₦": "NGN",
        "₱": "PHP", "฿": "THB", "₫": "VND", "円": "JPY",
    }.items()
}  # fmt: skip
_SIDES = {"dr": True, "db": True, "d": True, "s": True, "cr": False, "c": False, "h": False}
_TYPOGRAPHY = str.maketrans("−–—‒‐’", "-----'")
_PLAIN = re.compile(r"-?\d+(?:[.,]\d\d?)?", re.ASCII)
_EXPONENT = re.compile(r"[+-]?\d+(?:[.,]\d+)?[eE][+-]?\d{1,3}", re.ASCII)
_PARTS = re.compile(r"(\D*?)((?:(?<![A-Za-z])[.,])?\d(?:[\d.,' ]*\d)?[.,]?)(\D*)", re.ASCII)
_WORD = re.compile(r"[^\s()+.-]+")
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
# Groups of two are how India writes lakhs and crores.
_GROUPED = re.compile(r"\d*|[1-9]\d{0,2}(?:([.,' ])\d{2,3}(?=\1))*[.,' ]\d{3}")
_OTHER_MARK = {".": ",", ",": "."}
_FLOAT_DIGITS = 15
_NOISE_PLACES = 6


@dataclass(frozen=True, slots=True)
class Figure:
    """An amount as written, before the file has shown which mark is its decimal one."""

    digits: str
    negative: bool = False
    currencies: tuple[str, ...] = ()
    """Those that a sign or code beside the number allows."""
    exact: Decimal | None = None
    """The value, where the spelling leaves no doubt about it."""

    @property
    def mark(self) -> str | None:
        """The decimal mark that this figure proves."""
        last = max(self.digits.rfind("."), self.digits.rfind(","))
        if self.exact is not None or last < 0 or _TWO_WAYS.fullmatch(self.digits):
            return None
        mark = self.digits[last]
        return _OTHER_MARK[mark] if self.digits.count(mark) > 1 else mark

    @property
    def is_zero(self) -> bool:
        return not self.digits.strip("0.,")

    def owed(self) -> "Figure":
        """The same figure, below zero."""
        exact = None if self.exact is None else self.exact.copy_abs().copy_negate()
        return replace(self, negative=True, exact=exact)

    def value(self, mark: str | None, currency: str) -> Decimal:
        if self.exact is not None:
            return _without_noise(self.exact, currency)
        mark = mark or self.mark or self._only_possible_mark(currency)
        whole, _, fraction = self.digits.partition(mark)
        if not _GROUPED.fullmatch(whole) or (fraction and not fraction.isdigit()):
            raise ValueError(
                f"{quoted(self.digits)} is not a number with the decimal mark {mark!r}"
            )
        if not whole.isdigit():
            whole = re.sub(r"\D", "", whole)
        value = Decimal(f"{'-' if self.negative else ''}{whole or 0}.{fraction}")
        return _without_noise(value, currency) if len(whole + fraction) >= _FLOAT_DIGITS else value

    def money(self, mark: str | None, currency: str) -> Money:
        if self.currencies and currency not in self.currencies:
            raise ValueError(
                f"the amount {self.digits} has the sign of {self.currencies[0]}, "
                f"but the currency is {currency}"
            )
        return exactly(self.value(mark, currency), currency)

    def _only_possible_mark(self, currency: str) -> str:
        if not _TWO_WAYS.fullmatch(self.digits):
            return "."
        if currencies.decimals(currency) == 0:
            return _OTHER_MARK[self.digits[-4]]
        cause = f"{quoted(self.digits)} may have three decimals or a thousands separator"
        raise Unclear(cause, "decimal", "to point or comma")


def figure(written: str | Decimal) -> Figure:
    """Take apart `-1,234.50`, `(€ 1.234,50)`, `1 234,50-`, `12.50 DR` or a workbook's number."""
    if isinstance(written, Decimal):
        if not written.is_finite():
            raise _not_an_amount(written)
        return Figure(str(written), written < 0, exact=written)
    if len(written) > _LONGEST:
        raise _not_an_amount(written)
    if _PLAIN.fullmatch(written):
        return Figure(written.lstrip("-"), written[0] == "-")
    text = unicodedata.normalize("NFKC", written).translate(_TYPOGRAPHY).strip().removeprefix("'")
    if _EXPONENT.fullmatch(text):
        return Figure(text, text[0] == "-", exact=Decimal(text.replace(",", ".")))
    parts = _PARTS.fullmatch(text)
    if not parts:
        raise _not_an_amount(written)
    before, digits, after = parts.groups()
    if digits[-1] in ".," and after.startswith("-"):
        # In "12,-" the dash is a minus to some writers and "no cents" to others.
        raise _not_an_amount(written)
    around = f"{before} {after}"
    bracketed = "(" in before and ")" in after
    signs = [sign == "-" for sign in around if sign in "+-"] + [True] * bracketed
    words = [word.casefold() for word in _WORD.findall(around)]
    signs += [_SIDES[word] for word in words if word in _SIDES]
    units = [named_currencies(word) for word in words if word not in _SIDES]
    if len(signs) > 1 or not all(units) or sum(map(around.count, "()")) != 2 * bracketed:
        raise _not_an_amount(written)
    allowed = tuple(code for code in units[0] if all(code in u for u in units)) if units else ()
    if units and not allowed:
        raise _not_an_amount(written)
    return Figure(digits, any(signs), allowed)


def named_currencies(word: str) -> tuple[str, ...]:
    """The currencies that a code or sign can stand for; none if it is neither."""
    word = unicodedata.normalize("NFKC", word).strip(" .")
    try:
        return (currencies.parse(word),)
    except ValueError:
        return _SIGNS.get(word.casefold(), ())


def currency_code(written: str | None, fallback: str | None = None) -> str:
    """The currency that the file names, or else the caller's."""
    named = named_currencies(written) if written else ()
    if written and not named:
        raise ValueError(f"{quoted(written)} is not a currency code")
    if len(named) == 1:
        return named[0]
    if fallback is None or (named and fallback not in named):
        raise Unclear("the file does not say which currency", "currency", "to a code such as USD")
    return fallback


def exactly(amount: Decimal, currency: str) -> Money:
    try:
        return Money.from_major(amount, currency)
    except ValueError as cause:
        raise ValueError(f"{quoted(amount)} is not an amount: {cause}") from None


def _without_noise(number: Decimal, currency: str) -> Decimal:
    """Undoes what a spreadsheet's binary arithmetic leaves, as in 77.09999999999999."""
    places = currencies.decimals(currency)
    if max(number.adjusted(), _NOISE_PLACES) + places >= _FLOAT_DIGITS:
        return number
    nearest = round(number, places)
    return nearest if abs(number - nearest).scaleb(places + _NOISE_PLACES) < 1 else number


def _not_an_amount(written: object) -> ValueError:
    return ValueError(f"{quoted(written)} is not an amount")
