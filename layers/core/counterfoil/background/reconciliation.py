"""Reconciliation: the job, joined to Stripe, and the reconciliation of each day."""

from functools import partial

from counterfoil.service.duties import Daily
from counterfoil.service.ledger import Ledger
from counterfoil.service.providers import Credentials
from counterfoil.service.reconciliation import runs, stages


def _connect(ledger: Ledger, keys: Credentials) -> stages.Pages:
    # Only the function that runs jobs has the SDK's layer.
    from counterfoil.outside import stripe_api, stripe_balance

    account = stripe_api.Stripe(ledger, keys.api_key, stripe_balance.PATIENCE)
    return partial(stripe_balance.page, account)


JOB = stages.kind(_connect)
JOBS = [JOB]
DUTIES = [Daily("daily reconciliation", runs.start_day)]
