"""Which currencies exist, and how many decimals each has."""

from collections.abc import Mapping
from functools import cache

# Codes that today's ISO 4217 list lacks. Stored amounts depend on these figures: never change one.
_BEYOND_ISO = {
    # Withdrawn and local codes.
    **dict.fromkeys(("ANG", "BGN", "CUC", "GGP", "HRK", "IMP", "SLL", "SPL", "TVD", "VEF"), 2),
    "BYR": 0,
    # Coins and tokens, in their chain's smallest unit.
    **dict.fromkeys(("AAVE", "CADC", "DAI", "ETH", "LINK", "MATIC", "UNI"), 18),
    **dict.fromkeys(("BCH", "BTC", "LTC"), 8),
    **dict.fromkeys(("ADA", "CADT", "EURC", "USDC", "USDG", "USDT"), 6),
    "SOL": 9,
    "XLM": 7,
    # Units that are only counted.
    **dict.fromkeys(("CUSTOM", "LOGICAL", "PTS"), 0),
}


@cache
def every() -> Mapping[str, int]:
    """Each code, with its number of decimals."""
    # Importing the package parses the whole ISO table, which a cold start need not wait for.
    from iso4217 import Currency

    return {currency.code: currency.exponent or 0 for currency in Currency} | _BEYOND_ISO


def parse(text: str) -> str:
    """A known code in any letter case, as upper case."""
    code = text.upper()
    if not text.isascii() or code not in every():
        raise ValueError("send an ISO 4217 currency code, such as USD")
    return code


def decimals(currency: str) -> int:
    return every()[currency]
