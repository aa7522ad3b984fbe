"""Jobs as executions of the stack's state machine."""

import hashlib
import json
import re

from counterfoil.aws.clients import Clients, calling, failure

MAX_EXECUTIONS = 20
"""How often one job is started afresh after an execution ended without finishing or failing it."""


class StepFunctionsJobs:
    def __init__(self, clients: Clients, state_machine_arn: str) -> None:
        self._clients = clients
        self._arn = state_machine_arn

    def start(self, tenant: str, job_id: str) -> None:
        with calling("Step Functions"):
            for attempt in range(1, MAX_EXECUTIONS + 1):
                if self._runs(execution_name(tenant, job_id, attempt), tenant, job_id):
                    return
        raise failure("Step Functions", "TooManyExecutions")

    def _runs(self, name: str, tenant: str, job_id: str) -> bool:
        """Start the execution of this name. False if there was one, and it was cut short."""
        client = self._clients.stepfunctions
        ids = json.dumps({"tenant": tenant, "job_id": job_id})
        try:
            client.start_execution(stateMachineArn=self._arn, name=name, input=ids)
        except client.exceptions.ExecutionAlreadyExists:
            arn = f"{self._arn.replace(':stateMachine:', ':execution:')}:{name}"
            return client.describe_execution(executionArn=arn)["status"] in ("RUNNING", "SUCCEEDED")
        return True


def execution_name(tenant: str, job_id: str, attempt: int) -> str:
    """Readable where the id allows, unique in any case, and within the 80 characters allowed."""
    readable = re.sub(r"[^A-Za-z0-9_-]", "_", f"{tenant[:16]}-{job_id}")[:52]
    unique = hashlib.sha256(f"{tenant}/{job_id}".encode()).hexdigest()[:24]
    return f"{readable}-{unique}-{attempt}"
