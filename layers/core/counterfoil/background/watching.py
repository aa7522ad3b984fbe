"""The scheduled verification of each log."""

from counterfoil.api import logs
from counterfoil.service import watching
from counterfoil.service.duties import Sweep
from counterfoil.service.ledger import Ledger

MAX_LOGGED_PROBLEMS = 5


def _verify(ledger: Ledger, tenant: str) -> None:
    if report := watching.check(ledger, tenant):
        problems = [str(problem) for problem in report.problems[:MAX_LOGGED_PROBLEMS]]
        logs.logger.error("log does not verify", extra={"tenant": tenant, "problems": problems})


DUTIES = [Sweep("verify", _verify)]
