"""Statements and reconciliations."""

from counterfoil.api.finance import reconciliations, statements
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(statements.routes, reconciliations.routes)
