import json

from tests.support.client import lines
from tests.support.marks import local_only
from tests.support.processes import counterfoil

pytestmark = local_only


def cells(run):
    return [line.split() for line in run.stdout.splitlines()[1:]]


def test_tables_show_major_units_and_json_is_the_apis(api, folder):
    api.transfer("bank", "sales", 123456, ts="2025-01-05")
    api.transfer("bank", "sales", 1500, "JPY", ts="2025-02-05")
    hold = {"hold_id": "h", "entries": lines("bank", "sales", 50), "expires_at": "2099-01-01"}
    api.post("/holds", hold)
    where = ("--data", folder)

    assert cells(counterfoil("balances", *where, "--prefix", "b")) == [
        ["bank", "JPY", "1,500", "0", "1,500", "0", "0"],
        ["bank", "USD", "1,234.56", "0.00", "1,234.56", "0.50", "0.00"],
    ]
    assert cells(counterfoil("trial-balance", *where, "--as-of", "2025-01-05"))[1:] == [
        ["sales", "USD", "0.00", "1,234.56", "-1,234.56"],
        ["Total", "USD", "1,234.56", "1,234.56", "0.00"],
    ]
    dated = json.loads(counterfoil("balances", *where, "--as-of", "2025-01-31", "--json").stdout)
    assert dated["accounts"][0] == api.get("/accounts/bank", as_of="2025-01-31").ok["account"]
    report = json.loads(counterfoil("trial-balance", *where, "--json").stdout)
    assert report | {"ok": True, "next_cursor": None} == api.get("/reports/trial-balance").ok


def test_the_tenant_must_be_clear(api, folder):
    api.as_(tenant="other")

    unnamed = counterfoil("balances", "--data", folder)
    unknown = counterfoil("trial-balance", "--data", folder, "--tenant", "none")

    assert (unnamed.returncode, "--tenant" in unnamed.stderr) == (2, True)
    assert (unknown.returncode, unknown.stderr) == (1, "counterfoil: there is no tenant none\n")
