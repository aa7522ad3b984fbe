"""The demo's scene on the settlement API: an escrow with milestones, and two agent tasks."""

from counterfoil.audit.canonical import digest
from counterfoil.cli.demo.stage import Stage
from counterfoil.domain.policies import PROOF_PREFIX
from counterfoil.domain.values import JsonObject

_CONTRACTS = "/api/v1/ledger/contracts"
_AGENT = "/api/v1/agent"

_PRICES = {
    "rows": [
        {"sku": "espresso-1kg", "price": "24.00"},
        {"sku": "cup-180ml", "price": "6.50"},
        {"sku": "oat-milk-12l", "price": "31.20"},
    ]
}
_TRANSLATION = {
    "language": "de",
    "rows": [
        {"sku": "espresso-1kg", "text": "Espressobohnen, dunkel geröstet, 1 kg"},
        {"sku": "cup-180ml", "text": "Cappuccinotasse aus Steinzeug, 180 ml"},
    ],
}


def hold_in_escrow(stage: Stage) -> None:
    stage.scene("Settlement API: escrow, and work by agents")
    terms = {
        "partyAId": "lantern-hotels",
        "partyBId": "kiln-ceramics",
        "escrowAmount": 4800,
        "feeBasisPoints": 250,
        "milestones": [
            {"title": "Samples approved", "amount": 1200},
            {"title": "600 cups delivered", "amount": 3600},
        ],
    }
    contract = stage.post(_CONTRACTS, terms)["data"]
    contract_id, samples = contract["contractId"], contract["milestones"][0]["id"]
    stage.post("/api/v1/escrow/fund", {"contractId": contract_id})
    release = f"{_CONTRACTS}/{contract_id}/release"
    stage.post(release, {"releaseType": "MILESTONE", "milestoneId": samples})
    stage.check(
        stage.balance(f"liability:escrow:{contract_id}") == -360_000,
        "Lantern Hotels puts $4,800.00 in escrow; a milestone frees $1,200.00.",
    )
    refused = stage.send("POST", release, {"releaseType": "PARTIAL", "amount": 3601})
    stage.check(refused.status_code == 409, "A release of more than is left is refused.")
    public = stage.http.get("/api/v1/pipeline/verify", params={"contractId": contract_id})
    stage.check(
        public.is_success and public.json()["data"]["verified"],
        f"Anyone can verify {contract_id}, with no key.",
    )


def pay_agents(stage: Stage) -> None:
    checked = _task(stage, "price-crawler", 45, "minimum_rows_v1", {"minRows": 3}, _PRICES)
    settled = stage.post(f"{_AGENT}/settlement/settle", {"contractId": checked})
    stage.check(
        settled["state"] == "FUNDS_RELEASED", "An agent's price list meets its policy, and is paid."
    )
    waiting = _task(stage, "catalogue-translator", 180, "manual_review_v1", {}, _TRANSLATION)
    queue = [task["contractId"] for task in stage.get(f"{_AGENT}/reviews")["data"]]
    stage.check(queue == [waiting], "Another agent's translation waits for a person's review.")


def _task(
    stage: Stage, agent: str, amount: int, policy: str, params: JsonObject, payload: JsonObject
) -> str:
    """Create a task, submit its proof, and have the policy judge that."""
    terms = {"partyAId": "harbour-market", "partyBId": agent, "escrowAmount": amount}
    created = {**terms, "policyId": policy, "policyParams": params}
    contract_id: str = stage.post(f"{_AGENT}/settlement/create", created)["contractId"]
    proof = {"contractId": contract_id, "payload": payload}
    stage.post(f"{_AGENT}/proof", proof | {"proofString": PROOF_PREFIX + digest(payload).hex()})
    stage.post(f"{_AGENT}/verify", proof)
    return contract_id
