"""Checks of what readers were told while writers raced, and of what they would be told now."""

from collections import Counter

from counterfoil.domain.instants import LATEST
from counterfoil.service import reports
from tests.simulation import model


def paging_gives_each_item_once(history):
    """All that was there at the first page, nothing that was not by the last, and in order."""
    for pages in history.listings:
        asked, answers = pages[0], [page.successes[0] for page in pages]
        if asked.kind == "trial balance":
            continue
        items = [_place(asked, item) for answer in answers for item in answer.body[asked.kind]]
        least = _listed(asked, history.log[: answers[0].first])
        most = _listed(asked, history.log[: answers[-1].last])
        if items != sorted(set(items)) or not least <= set(items) <= most:
            yield f"{asked} gave {items}"


def balances_lie_between_before_and_after(history):
    for request, answer in history.successes("balance"):
        account, as_of = answer.body["account"], request.query.get("as_of", model.FOREVER)
        stated = model.stated_sums([account])
        least, most = (
            model.sums(model.journals(history.log[:landed], as_of))
            for landed in (answer.first, answer.last)
        )
        for key in {*stated, *(key for key in most if key[0] == account["account_id"])}:
            bounds = (each.get(key, [0, 0]) for each in (least, stated, most))
            if not all(low <= told <= high for low, told, high in zip(*bounds, strict=True)):
                yield f"{request} gave {stated}"
        if any(b["held_debits_cents"] < 0 for b in account["balances"]):
            yield f"{request} gave {account}"


def trial_balances_equal_the_replay(history):
    for pages in history.listings:
        asked, answers = pages[0], [page.successes[0] for page in pages]
        if asked.kind != "trial balance":
            continue
        size = answers[0].body["checkpoint"]["size"]
        as_of = asked.query.get("as_of", model.FOREVER)
        expected = model.sums(model.journals(history.tree[:size], as_of))
        accounts = [account for answer in answers for account in answer.body["accounts"]]
        if not history.covers(size, answers[0].first):
            yield f"{asked} left out what was written before it"
        if model.stated_sums(accounts) != expected or len(accounts) != len(
            {a for a, _ in expected}
        ):
            yield f"{asked} gave {model.stated_sums(accounts)}, not {expected}"
        for answer in answers:
            totals = {total["currency"]: model.pair_of(total) for total in answer.body["totals"]}
            if totals != model.by_currency(expected):
                yield f"{asked} gave the totals {totals}, not {model.by_currency(expected)}"


def totals_equal_the_replay(history):
    cut = reports.present_cut(history.world.ledger, history.tenant)
    times = sorted(journal["ts"] for journal in model.journals(history.log))
    for as_of in (LATEST, *times[len(times) // 2 :][:1]):
        stated = {
            (account.account_id, b.currency): [b.debits_cents, b.credits_cents]
            for account in reports.Snapshot(history.books, cut, as_of).accounts()
            for b in account.balances
        }
        if stated != model.sums(model.journals(history.log, as_of)):
            yield f"as of {as_of} they are {stated}"


def documents_count_each_request_once(history):
    """Contracts, invoices and allocations count what the requests that took effect asked for."""
    asked = Counter()
    for request in history.requests:
        if any(event.data["journals"] for event in request.events):
            asked.update(_moves(request))
    counted = {
        **{
            body["contract_id"]: body["released"]["cents"]
            for body in model.bodies(history.log, "contract")
        },
        **{
            body["terms"]["invoice_id"]: body["received_cents"]
            for body in model.bodies(history.log, "invoice")
        },
        **{
            body["id"]: sum(allocation["amount"]["cents"] for allocation in body["allocations"])
            for body in model.bodies(history.log, "billing_invoice")
        },
    }
    if Counter(counted) != asked:
        yield f"they count {counted}, and the requests came to {dict(asked)}"


def _moves(request):
    body = request.body
    match request.kind:
        case "release":
            return {request.path.split("/")[-2]: 100 * body["amount"]}
        case "settle":
            return {body["invoice_id"]: body["payment"]["amount_cents"]}
        case "allocate":
            [new] = (
                body["allocations"]["create"] if request.method == "PATCH" else body["allocations"]
            )
            return {new["invoice_id"]: int(new["amount"])}
    return {}


def _place(asked, item):
    return item["account_id"] if asked.kind == "accounts" else (item["ts"], item["journal_id"])


def _listed(asked, events):
    query = asked.query
    journals = model.journals(events, query.get("to_ts", model.FOREVER))
    if asked.kind == "accounts":
        held = (line["account_id"] for event in events for line in event.data.get("held", ()))
        used = {*held, *(account_id for account_id, _ in model.sums(journals))}
        return {account_id for account_id in used if account_id.startswith(query["prefix"])}
    if asked.kind == "postings":
        account_id = asked.path.split("/")[2]
        journals = [j for j in journals if any(x["account_id"] == account_id for x in j["entries"])]
    return {_place(asked, j) for j in journals if j["ts"] >= query.get("from_ts", "")}
