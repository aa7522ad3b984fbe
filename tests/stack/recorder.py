"""Notes each AWS call of a function on the emulator. It is installed as `sitecustomize`."""

import json
import os
import sys
from pathlib import Path


def note(params, model, **_):
    call = {
        "function": os.environ["AWS_LAMBDA_FUNCTION_NAME"],
        "service": model.service_model.service_name,
        "operation": model.name,
        "params": params,
    }
    with (Path(sys.prefix) / "calls.jsonl").open("a") as calls:
        calls.write(json.dumps(call, default=lambda _: "bytes") + "\n")


if layers := os.environ.get("_LAMBDA_LAYERS_DIRS"):
    sys.path += [f"{layer}/python" for layer in layers.split(os.pathsep)]
    import botocore.handlers

    # This event also comes for a presigned address, which works only if its signer may read.
    botocore.handlers.BUILTIN_HANDLERS.append(("provide-client-params", note))
