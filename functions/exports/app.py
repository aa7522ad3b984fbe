"""Asking for exports, and downloading them."""

from counterfoil.api.finance import exports
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(exports.routes)
