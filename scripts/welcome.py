"""The first `make run`: makes a key, and prints a request that works when pasted."""

import json
import sys
from pathlib import Path

from counterfoil.cli.options import ACTOR, open_ledger
from counterfoil.domain.roles import Role
from counterfoil.service import keys
from counterfoil.service.changes import Call

TENANT = "acme"
JOURNAL = {
    "journal_id": "sale-1",
    "entries": [
        {"account_id": "asset:bank", "side": "debit", "amount_cents": 1999, "currency": "USD"},
        {"account_id": "revenue:sales", "side": "credit", "amount_cents": 1999, "currency": "USD"},
    ],
}


def main(data: str, port: str) -> None:
    _, secret = keys.create(open_ledger(Path(data), None), Call(TENANT, ACTOR), Role.OPERATOR)
    url = f"http://127.0.0.1:{port}"
    print(f"""
An operator's key for the tenant {TENANT}, shown only this once. In another terminal:

  export URL={url} KEY={secret}

Post a first journal:

  curl {url}/ledger/post -H 'Authorization: Bearer {secret}' -d '{json.dumps(JOURNAL)}'

The console is at {url}/console and the API reference at {url}/docs
""")


if __name__ == "__main__":
    main(*sys.argv[1:])
