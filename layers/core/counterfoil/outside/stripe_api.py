"""Calling Stripe through its SDK: patience with throttling and faults, and Stripe's decimals."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias, TypeVar

import stripe
from pydantic import BaseModel, ValidationError

from counterfoil.domain import currencies
from counterfoil.domain.money import Money
from counterfoil.service.ledger import Ledger
from counterfoil.service.providers import ProviderFailure

M = TypeVar("M", bound=BaseModel)
Request: TypeAlias = Callable[[stripe.V1Services], stripe.StripeObject]

FIRST_PAUSE_SECONDS = 0.25
MAX_CAUSE_LENGTH = 300

_ADVICE = "Stripe-Should-Retry"
_DECIMALS_AT_STRIPE = {"ISK": 2, "UGX": 2, "MGA": 0}

stripe.enable_telemetry = False


class Rejection(ProviderFailure):
    """Stripe understood the request and said no, so sending it again cannot help."""


@dataclass(frozen=True)
class Patience:
    attempts: int
    timeout_seconds: float
    longest_pause_seconds: float


class Stripe:
    """One account. The SDK's own retries leave out a plain 429, so they are made here."""

    def __init__(self, ledger: Ledger, api_key: str, patience: Patience) -> None:
        api_base = ledger.settings.stripe_api_base
        self._api_key = api_key
        self._clock = ledger.clock
        self._patience = patience
        self._services = stripe.StripeClient(
            api_key,
            base_addresses={"api": api_base.rstrip("/")} if api_base else None,
            max_network_retries=0,
            http_client=stripe.RequestsClient(timeout=patience.timeout_seconds),
        ).v1

    def ask(self, model: type[M], request: Request) -> M:
        """The answer to a request that is safe to repeat. Raises `ProviderFailure`."""
        attempt = 1
        while True:
            try:
                return _read(model, self._send(request))
            except stripe.StripeError as error:
                if not _is_passing(error):
                    raise Rejection(self._cause(error, attempt)) from None
                if attempt == self._patience.attempts or _header(error, _ADVICE) == "false":
                    raise ProviderFailure(self._cause(error, attempt)) from None
                self._clock.sleep(self._pause(error, attempt))
            attempt += 1

    def _send(self, request: Request) -> stripe.StripeObject:
        try:
            return request(self._services)
        except AttributeError:
            # The SDK trips over an error that is not in Stripe's form, such as a proxy's.
            raise stripe.APIError("the answer was not Stripe's") from None

    def _pause(self, error: stripe.StripeError, attempt: int) -> float:
        asked = _header(error, "Retry-After")
        backoff = FIRST_PAUSE_SECONDS * 2**attempt * self._clock.chance.uniform(0.5, 1)
        seconds = float(asked) if asked.isdecimal() else backoff
        return min(seconds, self._patience.longest_pause_seconds)

    def _cause(self, error: stripe.StripeError, attempts: int) -> str:
        tries = f" in {attempts} attempts" if attempts > 1 else ""
        if error.http_status is None:
            return f"Stripe could not be reached{tries}"
        said = str(error.user_message or "").replace(self._api_key, "the key")
        return f"Stripe answered {error.http_status}{tries}: {said[:MAX_CAUSE_LENGTH]}"


def from_stripe(amount: int, currency: str) -> Money:
    """Raises `ValueError` for an unknown currency, or for a fraction of its minor unit."""
    code = currencies.parse(currency)
    if code not in _DECIMALS_AT_STRIPE:
        return Money(amount, code)
    return Money.from_major(Decimal(f"{amount}e-{_DECIMALS_AT_STRIPE[code]}"), code)


def to_stripe(amount: Money) -> int:
    """Raises `ValueError` for an amount that is finer than Stripe counts the currency."""
    ours = currencies.decimals(amount.currency)
    theirs = _DECIMALS_AT_STRIPE.get(amount.currency, ours)
    whole, rest = divmod(amount.cents * int(10**theirs), int(10**ours))
    if rest:
        raise ValueError(f"Stripe takes only whole amounts of {amount.currency}")
    return whole


def _is_passing(error: stripe.StripeError) -> bool:
    status = error.http_status or 0
    return not 400 <= status < 500 or status in (409, 429) or _header(error, _ADVICE) == "true"


def _header(error: stripe.StripeError, name: str) -> str:
    return (error.headers or {}).get(name, "")


def _read(model: type[M], answer: stripe.StripeObject) -> M:
    response = getattr(answer, "last_response", None)
    try:
        return model.model_validate_json(response.body if response else "null", strict=True)
    except ValidationError as error:
        problem = error.errors(include_input=False)[0]
        where = ".".join(map(str, problem["loc"])) or "its body"
        raise ProviderFailure(
            f"Stripe's answer cannot be read at {where}: {problem['msg']}"
        ) from None
