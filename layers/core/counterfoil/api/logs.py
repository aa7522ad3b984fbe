"""Structured logs. They name routes and ids of our own, and never quote what a caller sent."""

import traceback

import orjson
from aws_lambda_powertools import Logger

logger = Logger(
    service="counterfoil",
    log_record_order=["level", "message", "timestamp"],
    utc=True,
    json_serializer=lambda line: orjson.dumps(line, default=str).decode(),
    # No message of ours is JSON, and trying each one costs a failed parse per request.
    json_deserializer=str,
)
logger.remove_keys(["location"])


def fault(message: str, error: BaseException, **fields: object) -> None:
    """Log where an error arose, and its causes' types. Its text may quote input, so is left out."""
    causes: list[str] = []
    cause: BaseException | None = error
    while cause and len(causes) < 5:
        causes.append(type(cause).__qualname__)
        cause = cause.__cause__
    frames = traceback.extract_tb(error.__traceback__)
    stack = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
    logger.error(message, extra={"errors": causes, "stack": stack, **fields})
