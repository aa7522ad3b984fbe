"""Webhooks, and sending a journal to them again."""

from counterfoil.api.finance import admin, webhooks
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(webhooks.routes, admin.routes)
