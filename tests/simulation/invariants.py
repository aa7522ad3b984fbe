"""What must hold after any run. Each check yields what it finds wrong with one tenant."""

from collections import Counter

from counterfoil.service import lanes
from counterfoil.service.records import SYSTEM
from counterfoil.service.verification.books import verify_books
from tests.simulation import evidence, model, readings
from tests.simulation.model import History
from tests.simulation.world import TENANTS

INCIDENTAL = ("hold.expire", "period.fence", "proof.complete", "proof.fail")
"""Events that a request may write on the way, and that are not its effect."""
MAY_CHANGE_NOTHING = ("open", "close", "batch", "directory")
ANSWER_MOVES_ON = ("prove", "batch", "open")
"""A repeat of these tells how things stand now, or goes on with the rest."""


def problems(world, businesses):
    found = [
        f"books_equal_the_replay: {problem}" for problem in verify_books(world.ledger).problems
    ]
    for tenant, business in zip(TENANTS, businesses, strict=True):
        history = History(world, tenant, business.listings)
        found += [f"{check.__name__}: {what}" for check in CHECKS for what in check(history)]
        world.tally["events"] += len(history.log)
        world.tally["requests"] += len(history.requests)
        world.tally.update(f"succeeded: {r.kind}" for r in history.requests if r.successes)
    return found


def debits_equal_credits(history):
    for journal in model.journals(history.log):
        if any(d != c for d, c in model.by_currency(model.sums([journal])).values()):
            yield f"journal {journal['journal_id']} does not balance"


def acknowledged_writes_survive(history):
    stored = {event.hash for event in lanes.log(history.books)}
    if stored != {event.hash for event in history.log}:
        yield "the stored log is not the events that landed"
    for request in _writes(history):
        if request.successes and request.kind not in MAY_CHANGE_NOTHING and not _effects(request):
            yield f"{request} succeeded, and wrote nothing"
    posted = {j["journal_id"]: (j, e) for e in history.log for j in e.data["journals"]}
    for request, answer in history.successes("post", "batch"):
        for sent, result in _outcomes(request, answer):
            journal, event = posted.get(sent["journal_id"], (None, None))
            kept = journal and (journal["entries"], event.created_at)
            if result["ok"] and kept != (sent["entries"], result["posted_at"]):
                yield f"{sent['journal_id']} is not in the books as it was acknowledged"
            if result["ok"] and journal and event not in history.log[: answer.last]:
                yield f"{sent['journal_id']} was acknowledged before it was written"


def refused_writes_leave_no_trace(history):
    posted = {journal["journal_id"] for journal in model.journals(history.log)}
    for request in _writes(history):
        if not all(answer and answer.status < 500 for answer in request.answers):
            continue
        if not request.successes and _effects(request):
            yield f"{request} was refused, and wrote {_effects(request)[0].event_type}"
        if request.kind == "batch":
            for results in zip(*(a.body["results"] for a in request.successes), strict=True):
                codes = {result.get("error", {}).get("code") for result in results}
                refused = codes <= {"INSUFFICIENT_FUNDS", "PERIOD_CLOSED"}
                if refused and results[0]["journal_id"] in posted:
                    yield f"{results[0]['journal_id']} was refused in a batch, and posted"


def a_request_has_one_effect(history):
    for request in _writes(history):
        if request.kind != "batch" and len(_effects(request)) > 1:
            yield f"{request} took effect {len(_effects(request))} times"
        bodies = [answer.body for answer in request.successes]
        if request.kind not in ANSWER_MOVES_ON and any(body != bodies[0] for body in bodies):
            yield f"{request} got different answers: {bodies}"
    yield from _twice("journal", (j["journal_id"] for j in model.journals(history.log)))


def no_guard_is_broken(history):
    """After every commit, for guarded accounts and for escrow."""
    guarded, available = set(), Counter()
    for event in history.log:
        data = event.data
        guarded.update(opened["account_id"] for opened in data.get("opened", ()))
        posted = [line for journal in data["journals"] for line in journal["entries"]]
        for lines, signs in (
            (posted, {"debit": -1, "credit": 1}),
            (data.get("held", ()), {"debit": -1, "credit": 0}),
            (data.get("freed", ()), {"debit": 1, "credit": 0}),
        ):
            for x in lines:
                if x["account_id"] in guarded or x["account_id"].startswith("liability:escrow:"):
                    available[x["account_id"], x["currency"]] += (
                        signs[x["side"]] * x["amount_cents"]
                    )
        if overdrawn := -available:
            yield f"{event.position} overdrew {dict(overdrawn)}"
            return


def nothing_ends_twice(history):
    log = history.log
    yield from _twice(
        "reversal of", (j["reverses"] for j in model.journals(log) if "reverses" in j)
    )
    yield from _twice("end of", (e.data["facts"]["hold_id"] for e in log if "freed" in e.data))
    settled = (r.body for r in history.requests if r.kind == "settle" and _effects(r))
    yield from _twice("payment", ((s["invoice_id"], s["payment"]["reference"]) for s in settled))


def closed_periods_stay_closed(history):
    for request, answer in history.successes("close"):
        through = request.body["through_ts"]
        for journal in model.journals(history.log[answer.last :], through):
            yield f"{journal['journal_id']} was posted after the close through {through}"


def tenants_stay_apart(history):
    for request in history.requests:
        if others := request.namespaces - {history.tenant, SYSTEM}:
            yield f"{request} reached {others}"
        statuses = {answer.status for answer in request.answers if answer and answer.status < 500}
        if request.kind == "stray" and statuses - {404}:
            yield f"{request} found another tenant's contract"


def _writes(history):
    return [request for request in history.requests if request.method != "GET"]


def _effects(request):
    return [event for event in request.events if event.event_type not in INCIDENTAL]


def _outcomes(request, answer):
    if request.kind == "post":
        return [(request.body, answer.body)]
    return zip(request.body["journals"], answer.body["results"], strict=True)


def _twice(what, names):
    return [f"{what} {name} is there {n} times" for name, n in Counter(names).items() if n > 1]


CHECKS = (
    debits_equal_credits,
    acknowledged_writes_survive,
    refused_writes_leave_no_trace,
    a_request_has_one_effect,
    no_guard_is_broken,
    nothing_ends_twice,
    closed_periods_stay_closed,
    tenants_stay_apart,
    readings.paging_gives_each_item_once,
    readings.balances_lie_between_before_and_after,
    readings.trial_balances_equal_the_replay,
    readings.totals_equal_the_replay,
    readings.documents_count_each_request_once,
    evidence.checkpoints_extend_one_another,
    evidence.causes_are_sealed_first,
    evidence.receipts_verify,
    evidence.proofs_state_the_replay,
    evidence.exports_verify,
    evidence.jobs_end,
)
