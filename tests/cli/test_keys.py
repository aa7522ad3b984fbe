import json

import pytest

from counterfoil.service import keys
from tests.support.processes import counterfoil


def test_a_key_made_while_the_server_runs_works_and_is_listed_without_its_secret(server):
    where = ("--data", server.folder, "--tenant", "by-command")
    made = counterfoil("keys", "create", *where, "--role", "auditor", "--name", "audit-team")
    secret = made.stdout.removesuffix("\n")

    answer = server.http.get("/accounts", headers={"Authorization": f"Bearer {secret}"})
    listed = counterfoil("keys", "list", *where, "--json").stdout
    (key,) = json.loads(listed)["keys"]

    assert answer.status_code == 200
    assert (key["role"], key["name"], key["revoked_at"]) == ("auditor", "audit-team", None)
    assert secret not in listed
    assert not any(secret.encode() in path.read_bytes() for path in server.folder.glob("ledger.*"))

    assert counterfoil("keys", "revoke", key["key_id"], "--data", server.folder).returncode == 0
    row = counterfoil("keys", "list", *where).stdout.splitlines()[1]
    assert len(row.split()) == len(key)


def test_a_revoked_key_stops_working_within_a_minute_and_the_log_says_so(api, clock):
    assert api.get("/accounts").status == 200

    keys.revoke(api.ledger, "security", api.key_id)
    clock.advance(seconds=60)

    assert api.get("/accounts").refusal == (401, "NOT_AUTHORIZED")
    assert [e.event_type for e in api.events()] == ["tenant.create", "key.create", "key.revoke"]


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("create --role service", 2, "--tenant"),
        ("create --role boss --tenant t", 2, "boss"),
        ("create --role service --tenant ../x", 2, "a tenant id has"),
        ("list --stack also", 2, "either --data"),
        ("revoke key_none", 1, "there is no key key_none"),
    ],
)
def test_a_mistake_gets_its_cause_and_no_traceback(folder, arguments, status, cause):
    run = counterfoil("keys", *arguments.split(), "--data", folder)

    assert (run.returncode, run.stdout) == (status, "")
    assert cause in run.stderr
    assert "Traceback" not in run.stderr
