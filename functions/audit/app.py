"""Events, signers, checkpoints and range proofs."""

from counterfoil.api.finance import audit, checkpoints, proofs
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(audit.routes, checkpoints.routes, proofs.routes)
