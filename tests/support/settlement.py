"""The settlement API as its tests speak it."""

import hashlib
import io

import rfc8785
from pypdf import PdfReader

V1 = "/api/v1"
CONTRACTS = f"{V1}/ledger/contracts"
PROCESSOR, FEES, PAYEE = "asset:processor", "revenue:fees", "liability:payable:worker"


def rows(count):
    return {"rows": [{"id": number} for number in range(count)]}


def proof_string(payload):
    return "json:sha256:" + hashlib.sha256(rfc8785.dumps(payload)).hexdigest()


def pdf_text(answer):
    assert (answer.status, answer.headers["content-type"]) == (200, "application/pdf"), answer
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(answer.content)).pages)


def terms(amount=100, **more):
    return {"partyAId": "buyer", "partyBId": "worker", "escrowAmount": amount, **more}


def draft(api, amount=100, **more):
    return Deal(api, api.post(CONTRACTS, terms(amount, **more)).ok["data"]["contractId"])


def funded(api, amount=100, **more):
    deal = draft(api, amount, **more)
    assert deal.fund().ok
    return deal


def new_task(api, policy="minimum_rows_v1", params=None, amount=25, **more):
    """The answer to a request for a task. By default it wants ten rows."""
    if params is None and policy == "minimum_rows_v1":
        params = {"minRows": 10}
    body = terms(amount, policyId=policy, policyParams=params, **more)
    return api.post(f"{V1}/agent/settlement/create", body)


def task(api, *arguments, **more):
    return Deal(api, new_task(api, *arguments, **more).ok["contractId"])


def approved_task(api, **more):
    deal = task(api, **more)
    assert deal.judge(rows(12)) == "AUTO_RELEASE_ELIGIBLE"
    return deal


class Deal:
    """One contract. Each move gives the raw answer, so that a test can expect a refusal."""

    def __init__(self, api, contract_id):
        self.api, self.id = api, contract_id
        self.escrow = f"liability:escrow:{contract_id}"

    def read(self):
        answer = self.api.get(f"{CONTRACTS}/{self.id}")
        assert answer.ok
        return answer.exact["data"]

    @property
    def state(self):
        return self.read()["state"]

    def held(self, currency="USD"):
        """What the escrow account holds, in minor units."""
        return -self.api.balance(self.escrow, currency)

    def do(self, action, key=None, **body):
        return self.api.post(f"{CONTRACTS}/{self.id}/{action}", body, key=key)

    def call(self, path, client=None, key=None, **body):
        return (client or self.api).post(f"{V1}/{path}", {"contractId": self.id, **body}, key=key)

    def fund(self, **body):
        return self.call("escrow/fund", **body)

    def release(self, amount=None, **body):
        if amount is None:
            return self.do("release", **{"releaseType": "FULL", **body})
        return self.do("release", **{"releaseType": "PARTIAL", "amount": amount, **body})

    def prove(self, payload, string=None):
        return self.call(
            "agent/proof", payload=payload, proofString=string or proof_string(payload)
        )

    def verify(self, **body):
        return self.call("agent/verify", **body)

    def judge(self, payload):
        assert self.prove(payload).ok
        return self.verify(payload=payload).ok["reviewStatus"]

    def settle(self, **body):
        return self.call("agent/settlement/settle", **body)

    def override(self, platform, decision, **body):
        body = {"tenantId": self.api.tenant, "decision": decision, "reason": "Reviewed", **body}
        return self.call("agent/hitl/override", platform, **body)

    def arbitrate(self, platform, amount, **body):
        body = {"tenantId": self.api.tenant, "releaseAmount": amount, "reason": "Ruled", **body}
        return self.call("licensee/arbitration", platform, **body)

    def print(self, **body):
        return self.call("ledger/invoices", **body)

    def pdf(self):
        return self.api.get(f"{V1}/ledger/invoices/{self.id}")

    def public(self):
        return self.api.get(f"{V1}/pipeline/verify", contractId=self.id, auth=False)
