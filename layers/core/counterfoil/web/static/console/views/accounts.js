// The accounts as a tree, split at the colons of their names, with a total for each branch.

import { balance } from "../../ui/amounts.js";
import { h, show } from "../../ui/dom.js";
import { cents, figure } from "../../ui/money.js";
import { table } from "../../ui/table.js";
import { field, filterForm } from "../forms.js";
import { empty, heading, notice, tiles } from "../layout.js";
import { link } from "../links.js";
import { moreButton, pagesOf } from "../lists.js";

const PAGE_SIZE = 1000;
const MOST_UNFOLDED = 20;
const CLASSES = new Map([
  ["asset", "Assets"],
  ["liability", "Liabilities"],
  ["equity", "Equity"],
  ["revenue", "Revenue"],
  ["expense", "Expenses"],
]);

export async function accounts({ filter }) {
  const pages = pagesOf("accounts", "accounts", { prefix: filter.prefix, limit: PAGE_SIZE });
  const { items, next } = await pages();
  const [region, toggled] = [h("div", { class: "stack" }), new Map()];

  function draw(more) {
    const roots = grow(items);
    const headline = roots.filter(({ id, sums }) => CLASSES.has(id) && sums.size);
    show(
      region,
      more &&
        notice(
          "warn",
          `These are the first ${items.length.toLocaleString("en")} accounts, so branches have no totals. Show more, or search.`,
        ),
      !more &&
        !filter.prefix &&
        headline.length > 0 &&
        tiles(headline.map((node) => [CLASSES.get(node.id), balances(node)])),
      tree(roots, toggled, !more),
    );
  }

  const search = field("Account starts with", "prefix", {
    value: filter.prefix,
    long: true,
    placeholder: "liability:payable",
    autocapitalize: "none",
  });
  const top = heading("Accounts", { actions: filterForm(search) });
  if (items.length === 0) {
    return filter.prefix
      ? [top, empty("No such accounts", `No account starts with “${filter.prefix}”.`)]
      : [top, empty("No accounts yet", "An account opens with its first posting.")];
  }
  draw(Boolean(next));
  const add = (page, more) => {
    items.push(...page);
    draw(more);
  };
  return [top, region, moreButton(pages, next, add)];
}

/** The top branches. A node has `account` if it is one, and `sums` over itself and all below. */
function grow(list) {
  const root = { children: new Map() };
  for (const account of list) {
    let node = root;
    const names = account.account_id.split(":");
    names.forEach((name, depth) => {
      const id = names.slice(0, depth + 1).join(":");
      if (!node.children.has(name))
        node.children.set(name, { id, name, children: new Map(), sums: new Map() });
      node = node.children.get(name);
      for (const figures of account.balances) add(node.sums, figures);
    });
    node.account = account;
  }
  const rank = ({ name }) => [...CLASSES.keys(), name].indexOf(name);
  return [...root.children.values()].sort((a, b) => rank(a) - rank(b));
}

function add(sums, { currency, debits_cents: debits, credits_cents: credits }) {
  const sum = sums.get(currency) ?? { debits: 0n, credits: 0n, accounts: 0 };
  sums.set(currency, {
    debits: sum.debits + cents(debits),
    credits: sum.credits + cents(credits),
    accounts: sum.accounts + 1,
  });
}

/** The busiest currency comes first. */
const perCurrency = ({ sums }, draw) =>
  [...sums]
    .sort(([, a], [, b]) => b.accounts - a.accounts)
    .map(([currency, sum]) => h("div", {}, draw(sum, currency)));
const balances = (node) =>
  perCurrency(node, (sum, currency) => balance(sum.debits - sum.credits, currency));

/** The rows on show. A branch with one twig and no account of its own shares that twig's row. */
function* rows(nodes, depth, toggled) {
  for (let node of nodes) {
    let { name } = node;
    while (depth > 0 && !node.account && node.children.size === 1) {
      [node] = node.children.values();
      name = `${name}:${node.name}`;
    }
    const { size } = node.children;
    const open = toggled.get(node.id) ?? size <= MOST_UNFOLDED;
    yield { node, name, depth, open };
    if (open) yield* rows(node.children.values(), depth + 1, toggled);
  }
}

function tree(roots, toggled, withTotals) {
  const holder = h("div", { class: "tree" });
  const figures =
    (draw) =>
    ({ node }) =>
      (withTotals || node.children.size === 0) && draw(node);
  const gross = (side) =>
    figures((node) => perCurrency(node, (sum, currency) => figure(sum[side], currency)));
  const columns = [
    { title: "Account", cell: (row) => twig(row, toggle) },
    { title: "Debits", kind: "number minor", cell: gross("debits") },
    { title: "Credits", kind: "number minor", cell: gross("credits") },
    { title: "Balance", kind: "number", cell: figures(balances) },
  ];
  const draw = () => show(holder, table(columns, [...rows(roots, 0, toggled)]));

  function toggle(id, open) {
    toggled.set(id, open);
    [...draw().querySelectorAll("button")].find((button) => button.value === id).focus();
  }

  return draw();
}

function twig({ node, name, depth, open }, toggle) {
  const text = name || "(no name)";
  const named = node.account && link("accounts", node.id, text);
  const attributes = {
    value: node.id,
    "aria-expanded": String(open),
    "aria-label": `Accounts under ${node.id}`,
    onclick: () => toggle(node.id, !open),
  };
  const fold = node.children.size > 0 && h("button", attributes, !named && text);
  const element = h("div", { class: depth ? "twig" : "twig top" }, fold, named);
  element.style.setProperty("--depth", Math.min(depth, 6));
  return element;
}
