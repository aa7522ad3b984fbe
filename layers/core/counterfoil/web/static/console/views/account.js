// One account: its balances, its balance over time, and its postings with a running balance.

import { balance, money } from "../../ui/amounts.js";
import { h, show } from "../../ui/dom.js";
import { cents, figure } from "../../ui/money.js";
import { table } from "../../ui/table.js";
import { counted, day, shifted } from "../../ui/words.js";
import { get, path, withQuery } from "../api.js";
import { balanceChart } from "../chart.js";
import { downloadButton, filterForm, rangeFields } from "../forms.js";
import { empty, heading, notice, tiles } from "../layout.js";
import { link } from "../links.js";
import { moreButton, pagesOf } from "../lists.js";

const PAGE_SIZE = 500;
const GUARDS = {
  debits_must_not_exceed_credits: "Guarded: its debits may not exceed its credits.",
  credits_must_not_exceed_debits: "Guarded: its credits may not exceed its debits.",
};

const side = (name) => (posting) =>
  posting.side === name && figure(posting.amount_cents, posting.currency);
const COLUMNS = [
  { title: "Date", kind: "date minor", cell: (posting) => day(posting.ts) },
  {
    title: "Journal",
    cell: (p) => [link("journals", p.journal_id), h("small", { class: "narrow" }, day(p.ts))],
  },
  { title: "Debit", kind: "number minor", cell: side("debit") },
  { title: "Credit", kind: "number minor", cell: side("credit") },
  { title: "Amount", kind: "number narrow", cell: (p) => figure(p.change, p.currency) },
  {
    title: "Balance",
    kind: "number",
    cell: (posting) => balance(posting.balance, posting.currency),
  },
];

export async function account({ id, filter, above }) {
  const [address, range] = [path`accounts/${id}`, { from_ts: filter.from, to_ts: filter.to }];
  const pages = pagesOf(`${address}/postings`, "postings", { ...range, limit: PAGE_SIZE });
  const [{ account: now }, { items, next }] = await Promise.all([get(address), pages()]);
  const before = filter.from
    ? (await get(address, { as_of: shifted(-1, filter.from) })).account.balances
    : [];
  const opening = new Map(before.map((each) => [each.currency, cents(each.balance_cents)]));

  const region = h("div", { class: "stack" });
  const draw = (more) => show(region, statement(opening, items, more));
  const add = (page, more) => {
    items.push(...page);
    draw(more);
  };
  const csv = withQuery(`${address}/postings`, { ...range, format: "csv" });
  return [
    heading(id, {
      above,
      lead: GUARDS[now.guard],
      actions: filterForm(rangeFields(filter), downloadButton("CSV", csv, `${id}.csv`)),
    }),
    now.balances.map(standing),
    items.length
      ? draw(Boolean(next))
      : empty("No postings", "Nothing was posted to this account in this period."),
    moreButton(pages, next, add),
  ];
}

function standing({ currency, ...figures }) {
  const held = [
    ["Held debits", figures.held_debits_cents],
    ["Held credits", figures.held_credits_cents],
  ];
  const sums = [
    ["Debits", figures.debits_cents],
    ["Credits", figures.credits_cents],
    ...held.filter(([, amount]) => amount),
  ];
  return tiles([
    ["Balance now", balance(figures.balance_cents, currency)],
    ...sums.map(([name, amount]) => [name, money(amount, currency)]),
  ]);
}

function statement(opening, postings, more) {
  const running = new Map(opening);
  const rows = postings.map((posting) => {
    const change = (posting.side === "debit" ? 1n : -1n) * cents(posting.amount_cents);
    running.set(posting.currency, (running.get(posting.currency) ?? 0n) + change);
    return { ...posting, change, balance: running.get(posting.currency) };
  });
  const chart = (currency) =>
    balanceChart(
      opening.get(currency) ?? 0n,
      rows.filter((row) => row.currency === currency),
      currency,
    );
  return [
    more &&
      notice(
        "warn",
        `These are the first ${counted(rows.length, "posting")}. Show more, or choose later dates.`,
      ),
    [...new Set(rows.map((row) => row.currency))].map(chart),
    table(COLUMNS, rows),
  ];
}
