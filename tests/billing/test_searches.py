import pytest

from counterfoil.api.billing import lists
from counterfoil.domain.billing.tags import Tag, TagPattern
from counterfoil.service.billing import indexes
from tests.support.billing import found, ids, pages, raw, sdk_for, tags
from tests.support.marks import local_only


@pytest.mark.parametrize(
    ("pattern", "value", "matches"),
    [
        ("*", "", True),
        ("eu-*", "eu-west", True),
        ("eu-*", "EU-west", False),
        ("a?c", "abc", True),
        ("a?c", "ac", False),
        ("a.c", "abc", False),
        ("[ab]", "a", False),
        ("[ab]", "[ab]", True),
        (r"5\*", "5*", True),
        (r"5\*", "55", False),
        (r"why\?", "whys", False),
        (r"a\\*", r"a\b", True),
        ("*a" * 60 + "b", "a" * 200, False),
    ],
)
def test_a_pattern_has_two_wildcards_and_an_escape(pattern, value, matches):
    wanted, tag = TagPattern("k", pattern), Tag("k", value)

    assert wanted.found_in((tag,)) is matches
    assert wanted.exact is None or (wanted.exact == tag) is matches


def test_invoices_are_found_by_tags_users_and_time(market, sdk):
    web = market.sale(tags=tags(channel="web", region="eu-west"))
    shop = market.invoice(("buyer", 5), tags=tags(channel="shop", region="eu-north"))
    crowded = market.invoice(
        ("seller", -5), tags=tags(channel="web", **{f"k{n}": "v" for n in range(40)})
    )
    buyer, seller = {"external_id": "buyer"}, {"id": market.users["seller"].id}

    assert found(sdk) == ids(web, shop, crowded)
    assert found(sdk, tags={"all": tags(channel="web")}) == ids(web, crowded)
    assert found(sdk, tags={"all": tags(region="eu-*")}) == ids(web, shop)
    assert found(sdk, tags={"any": tags(channel="web", region="eu-west")}) == ids(web, crowded)
    assert found(sdk, tags={"any": tags(k7="v", region="*north")}) == ids(shop, crowded)
    assert found(sdk, tags={"all": tags(channel="web"), "any": tags(region="*")}) == ids(web)
    assert found(sdk, tags={"any": []}) == []
    assert found(sdk, users={"all": [buyer, seller]}) == ids(web)
    assert found(sdk, users={"any": [seller, {"external_id": "nobody"}]}) == ids(web, crowded)
    assert found(sdk, created={"after": shop.created}) == ids(shop, crowded)
    assert found(sdk, created={"after": shop.created, "before": shop.created}) == ids(shop)

    sdk.invoices.update(web.id, current_invoice_version=1, tags={"set": tags(channel="shop")})
    assert found(sdk, tags={"all": tags(channel="shop")}) == ids(web, shop)


def test_invoices_are_found_by_what_remains_and_by_what_paid_them(market, sdk):
    sdk.users.update("seller", tags={"set": tags(role="vendor")})
    paid, half, level = (
        market.invoice(("buyer", 100)),
        market.sale(),
        market.invoice(("buyer", 5), ("buyer", -5)),
    )
    market.pay(paid, "buyer", 100, tags=tags(rail="ach"))
    market.pay(half, "buyer", 9_999, tags=tags(rail="card"))

    def owing(user_tags=None, **bounds):
        wanted = {"net_remaining_balance": bounds, "user_tags": user_tags}
        return found(sdk, user_tag_and_balance=wanted)

    assert list(pages(sdk, 1, status="open")) == [ids(half, level)]
    assert found(sdk, transaction_tags={"any": tags(rail="a*")}) == ids(paid)
    assert found(sdk, transaction_tags={}) == ids(paid, half)
    assert owing(eq="0") == ids(paid, level)
    assert owing(gt="0", lte="1") == owing(ne="0") == ids(half)
    assert owing({"all": tags(role="vendor")}, lt="0", gte="-9000") == ids(half)
    assert owing({"all": tags(role="vendor")}, gt="0") == []


def test_transactions_are_listed_and_searched(market, sdk):
    other = sdk.external_accounts.create(external_id="card", name="Card").data
    matched = market.pay(market.sale(), "buyer", 5, tags=tags(rail="ach"))
    loose = market.transaction(7, tags=tags(rail="ach", **{f"k{n}": "v" for n in range(9)}))
    card = market.transaction(-9, account={"id": other.id})

    def listed(**query):
        return sdk.transactions.list(**query).data

    def searched(**filter_):
        return sdk.transactions.search(filter=filter_).data_v2.transactions

    assert listed() == [matched, loose, card]
    assert listed(account="card") == listed(account=other.id) == [card]
    assert listed(account="unknown") == []
    assert listed(reconciliation_status="reconciled") == [matched]
    assert listed(reconciliation_status="unreconciled", account="bank") == [loose]
    assert searched(tags={"all": tags(rail="ach")}) == [matched, loose]
    assert searched(account={"any": [{"external_id": "card"}, {"id": "unknown"}]}) == [card]

    first = sdk.transactions.search(filter={}, page_info={"limit": 2})
    after = {"after": first.data_v2.page_info.next_cursor}
    second = sdk.transactions.search(filter={}, page_info=after)
    assert first.data == second.data == first.data_v2.transactions + second.data_v2.transactions
    assert second.data_v2.page_info.next_cursor is None


@local_only
def test_a_cursor_keeps_its_filter_and_its_tenant(market, sdk):
    wanted = {"tags": {"all": tags(keep="y*")}, "created": {"before": "2999-01-01"}}
    kept = [market.sale(tags=tags(keep=keep)) for keep in ("yes", "no", "yes")][::2]
    page = sdk.invoices.search(filter=wanted, page_info={"limit": 1}).data
    after = {"after": page.page_info.next_cursor}

    for filter_ in (wanted, {}):
        rest = sdk.invoices.search(filter=filter_, page_info=after).data.invoices
        assert ids(*page.invoices, *rest) == ids(*kept)
    other = {"tags": {"all": tags(keep="no")}}
    market.refused(400, "filter differs", sdk.invoices.search, filter=other, page_info=after)
    stranger = sdk_for(market.api.as_(tenant="globex"))
    market.refused(400, "cursor", stranger.invoices.search, filter={}, page_info=after)


@local_only
def test_a_list_that_is_too_long_is_refused_and_can_be_paged(market, sdk, monkeypatch):
    monkeypatch.setattr(lists, "MAX_UNPAGED", 2)
    invoices = [market.sale() for _ in range(3)]
    wires = [market.transaction(1) for _ in range(3)]
    for cents in (1, 2):
        market.reprice(invoices[0], 0, cents)

    assert market.refused(400, "/invoices/search", sdk.invoices.list) == "TOO_MANY_RESULTS"
    market.refused(400, "not paged", sdk.invoices.search, filter={"status": "open"})
    market.refused(400, "limit and after", sdk.invoices.list_history, invoices[0].id)
    market.refused(400, "read data_v2", sdk.transactions.list)
    market.refused(400, "read data_v2", sdk.transactions.search, filter={})

    later = sdk.invoices.list_history(invoices[0].id, extra_query={"after": 1, "limit": 1}).data
    assert [invoice.version for invoice in later] == [2]
    assert sdk.invoices.list(extra_query={"after": invoices[0].id}).data == invoices[1:]
    assert sdk.transactions.list(extra_query={"after": wires[0].id, "limit": 1}).data == wires[1:2]


@local_only
def test_too_many_transactions_come_page_by_page_in_data_and_are_counted_once(market, monkeypatch):
    monkeypatch.setattr(lists, "MAX_UNPAGED", 2)
    market.transaction(1)
    wires = [market.transaction(1, tags=tags(kind="wire")) for _ in range(3)]
    search, wanted = market.sdk.transactions.with_raw_response.search, {"all": tags(kind="wire")}

    first = raw(search(filter={"tags": wanted}, page_info={"limit": 2}))
    monkeypatch.setattr("counterfoil.api.billing.transaction_search.whole", None)
    after = {"after": first["data_v2"]["page_info"]["next_cursor"]}
    second = raw(search(filter={"tags": wanted}, page_info=after))

    assert [wire["id"] for wire in first["data"] + second["data"]] == ids(*wires)
    for page in (first, second):
        assert page["data_v2"]["data_is_page"] is True
        assert page["data_v2"]["transactions"] == page["data"]
    assert raw(search(filter={}, page_info=after)) == second


@local_only
def test_a_search_that_reads_its_fill_goes_on_from_a_cursor(market, sdk, monkeypatch):
    monkeypatch.setattr(indexes, "MAX_EXAMINED", 2)
    invoices = [market.sale(tags=tags(n=name)) for name in ("a", "b", "c", "rare", "rarer")]

    rare = {"all": tags(n="rare*")}

    assert list(pages(sdk, 9, tags=rare)) == [[], ids(invoices[3]), ids(invoices[4])]
    market.refused(400, "narrow it", sdk.invoices.search, filter={"status": "open", "tags": rare})
