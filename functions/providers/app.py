"""The connection to Stripe, and Stripe's webhook."""

from counterfoil.api.finance import providers, stripe_webhook
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(providers.routes, stripe_webhook.routes)
