"""The settlement API's entries and fee calculation."""

from counterfoil.api.settlement import entries
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(entries.routes)
