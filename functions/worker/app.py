"""Works on a job for the state machine, or marks it failed when that has given up."""

from counterfoil.aws.functions import BackgroundFunction, LambdaEvent
from counterfoil.background import runner
from counterfoil.service.ledger import Ledger


@BackgroundFunction
def handler(ledger: Ledger, event: LambdaEvent) -> dict[str, bool]:
    if event["action"] == "fail":
        runner.fail_job(ledger, event["tenant"], event["job_id"])
        return {"finished": True}
    return {"finished": runner.run_job(ledger, event["tenant"], event["job_id"])}
