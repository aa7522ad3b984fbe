from counterfoil.api.replies import MAX_ANSWER_BYTES
from tests.support.marks import local_only


def ids(journals):
    return [journal["journal_id"] for journal in journals]


def post_days(api, days):
    for day in days:
        api.transfer(journal_id=f"d{day}", ts=f"2026-04-{day:02}T11:00:00Z")


def test_a_cursor_alone_keeps_the_filter(api):
    post_days(api, [12, 9, 11, 8, 10, 13])
    span = {"from_ts": "2026-04-09", "to_ts": "2026-04-12", "limit": 1}

    assert ids(api.every("/journals", "journals", **span)) == ["d9", "d10", "d11", "d12"]
    postings = api.every("/accounts/asset:cash/postings", "postings", **span)
    assert ids(postings) == ["d9", "d10", "d11", "d12"]


def test_times_are_compared_as_instants_and_both_ends_are_included(api):
    post_days(api, [9, 10, 11])

    for end in ("2026-04-10T14:00:00%2B03:00", "2026-04-10T14:00:00+03:00", "2026-04-10T11:00:00Z"):
        assert ids(api.get(f"/journals?to_ts={end}").ok["journals"]) == ["d9", "d10"]
    assert ids(api.every("/journals", "journals", from_ts="2026-04-11T11:00:00Z")) == ["d11"]


def test_items_of_one_moment_come_once_each_while_others_are_written(api):
    for n in range(5):
        api.transfer(journal_id=f"j{n}", ts="2026-04-10")
    first = api.get("/journals", limit=2).ok
    api.transfer(journal_id="earlier", ts="2026-04-01")

    rest = api.get("/journals", cursor=first["next_cursor"], limit=3).ok

    assert ids(first["journals"] + rest["journals"]) == ["j0", "j1", "j2", "j3", "j4"]
    assert rest["next_cursor"] is None


def test_a_prefix_is_plain_text(api):
    for account_id in ("a", "a%", "a%😀", "a%b", "a_b", "ab", "A%"):
        api.transfer(account_id, "z")

    found = api.every("/accounts", "accounts", prefix="a%", limit=1)

    assert [account["account_id"] for account in found] == ["a%", "a%b", "a%😀"]


@local_only
def test_a_cursor_is_useless_to_another_tenant_list_or_filter(api):
    post_days(api, [1, 2])
    cursor = api.get("/journals", limit=1, to_ts="2026-05-01").ok["next_cursor"]

    answers = [
        api.as_(tenant="other").get("/journals", cursor=cursor),
        api.get("/accounts", cursor=cursor),
        api.get("/journals", cursor=cursor, to_ts="2026-06-01"),
    ]

    assert [answer.refusal for answer in answers] == [(400, "VALIDATION_ERROR")] * 3
    assert ids(api.get("/journals", cursor=cursor, to_ts="2026-05-01").ok["journals"]) == ["d2"]


@local_only
def test_a_page_ends_before_it_outgrows_an_answer(api):
    posted = [api.transfer(context={"text": "x" * 900_000}) for _ in range(6)]

    page = api.get("/journals")

    assert len(page.content) < MAX_ANSWER_BYTES
    assert sorted(ids(api.every("/journals", "journals"))) == sorted(posted)


def test_the_log_pages_in_order(api):
    post_days(api, [1, 2, 3])

    paged = api.every("/audit/events", "events", limit=2)

    assert paged == [event.to_json() for event in api.events()]
