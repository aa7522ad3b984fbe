"""Licensees' checkout, and the platform's routes."""

from counterfoil.api.settlement import checkout, platform
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(checkout.routes, platform.routes)
