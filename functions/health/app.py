"""Health and readiness."""

from counterfoil.api.finance import health
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(health.routes)
