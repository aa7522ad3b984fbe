"""Escrow contracts."""

from counterfoil.api.settlement import contracts
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(contracts.routes)
