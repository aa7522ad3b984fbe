"""DynamoDB's failures, which no emulator produces, injected between botocore and moto."""

import json

from botocore.awsrequest import AWSResponse
from botocore.exceptions import ReadTimeoutError
from moto.core.botocore_stubber import MockRawResponse

from tests.support.moto import answer_from_moto, new_connection


class FaultyDynamoDB:
    """Answers from moto, except for the next calls of an operation that has faults queued."""

    def __init__(self, attempts):
        self.connection = new_connection(attempts)
        self.connection.client.meta.events.register("before-send", self._answer)
        self.sent = []
        self._faults = {}

    def inject(self, operation, *faults):
        self._faults.setdefault(operation, []).extend(faults)

    def _answer(self, request, event_name, **_):
        operation = event_name.rpartition(".")[2]
        self.sent.append((operation, json.loads(request.body)))
        faults = self._faults.get(operation)
        return (faults.pop(0) if faults else answer_from_moto)(request, event_name)


def error(code, status=400, **fields):
    body = {"__type": f"com.amazonaws.dynamodb.v20120810#{code}", "message": code, **fields}
    return lambda request, _: _response(request, status, body)


def cancelled(code, at):
    """Cancel a transaction because of its items whose partition key contains `at`."""

    def fault(request, event_name):
        actions = [next(iter(each.values())) for each in json.loads(request.body)["TransactItems"]]
        keys = [(action.get("Key") or action["Item"])["pk"]["S"] for action in actions]
        reasons = [{"Code": code if at in key else "None"} for key in keys]
        return error("TransactionCanceledException", CancellationReasons=reasons)(
            request, event_name
        )

    return fault


def answer_lost(request, event_name):
    answer_from_moto(request, event_name)
    raise ReadTimeoutError(endpoint_url=request.url)


def request_lost(request, _):
    raise ReadTimeoutError(endpoint_url=request.url)


def nothing_processed(request, _):
    unprocessed = json.loads(request.body)["RequestItems"]
    return _response(request, 200, {"Responses": {}, "UnprocessedKeys": unprocessed})


def _response(request, status, body):
    return AWSResponse(request.url, status, {}, MockRawResponse(json.dumps(body)))
