"""Agents' tasks, proofs and settlement."""

from counterfoil.api.settlement import agents
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(agents.routes)
