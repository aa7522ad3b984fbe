from tests.support.client import journal


def tour(api):
    # The tenant exists already, so this type never comes, and the address is never called.
    asked = {"url": "https://shop.example.com/hooks/ledger", "event_types": ["tenant.create"]}
    webhook = api.post("/webhooks", asked).ok["webhook"]
    path = f"/webhooks/{webhook['id']}"
    assert webhook["secret"].startswith("whsec_")
    assert api.get("/webhooks").ok["webhooks"] == [api.get(path).ok["webhook"]]
    assert api.get(f"{path}/failures").ok["failures"] == []
    assert api.delete(path).ok["id"] == webhook["id"]

    sale = journal("asset:bank", "revenue:sales", 19999) | {"journal_id": "sale-3001"}
    assert api.post("/ledger/post", sale).ok
    resend = {
        "journal_id": "sale-3001",
        "reason": "The shop restored a backup and lost this sale",
        "signoff": api.as_("operator", name="controller").secret,
    }
    assert api.post("/admin/resend-journal", resend).ok["signed_off_by"] == "controller"
