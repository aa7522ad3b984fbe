"""Public verification, as JSON and as a page."""

from counterfoil.api.settlement import verification
from counterfoil.aws.functions import HttpFunction
from counterfoil.web import verifier

handler = HttpFunction(verification.routes, verifier.routes)
