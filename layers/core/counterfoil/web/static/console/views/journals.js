// The list of journals, and one journal with its receipt, which is verified in the browser.

import { linesTable, money } from "../../ui/amounts.js";
import { h, save, show } from "../../ui/dom.js";
import { signers } from "../../ui/ledger.js";
import { cents } from "../../ui/money.js";
import { code, section } from "../../ui/parts.js";
import { verdict } from "../../ui/verdict.js";
import { day, moment } from "../../ui/words.js";
import { verify } from "../../verify/documents.js";
import { canonical, parse } from "../../verify/json.js";
import { get, getText, path } from "../api.js";
import { action, field, filterForm, form, rangeFields } from "../forms.js";
import { badge, card, empty, factCard, freeFacts, heading, isFilled, small } from "../layout.js";
import { go, link } from "../links.js";
import { later, pagedTable, pagesOf } from "../lists.js";

const COLUMNS = [
  { title: "Date", kind: "date", cell: ({ ts }) => day(ts) },
  {
    title: "Journal",
    cell: (j) => [link("journals", j.journal_id), j.reversed_by && [" ", badge("", "Reversed")]],
  },
  { title: "Description", kind: "minor", cell: description },
  { title: "Amount", kind: "number", cell: debits },
];

export async function journals({ filter }) {
  const pages = pagesOf("journals", "journals", { from_ts: filter.from, to_ts: filter.to });
  const byId = field("Journal id", "id", { required: true, long: true, autocapitalize: "none" });
  return [
    heading("Journals", { lead: "Oldest first." }),
    h(
      "div",
      { class: "toolbar" },
      filterForm(rangeFields(filter)),
      form([byId, h("button", {}, "Open")], ({ id }) => go("journals", id)),
    ),
    await pagedTable(pages, COLUMNS, empty("No journals", "Nothing was posted in this period.")),
  ];
}

export async function journal({ id, above }) {
  const { journal: shown, audit } = await get(path`ledger/${id}`);
  const note = ({ meta }) => isFilled(meta) && small(freeFacts(meta));
  const standing = h("span");
  const verifying = async () => {
    show(standing, badge("warn", "Not verified yet"));
    const { report, text } = await receipt(id, shown, audit.hash);
    show(standing, report.ok ? badge("good", "Verified") : badge("bad", "Does not verify"));
    const file = new Blob([text], { type: "application/json" });
    return [
      verdict(report, "This journal is signed, sealed in the ledger’s log, and unchanged."),
      action("Download the receipt", () => save(file, `${id}.receipt.json`)),
    ];
  };
  return [
    heading(id, { above, lead: standing }),
    linesTable(shown.entries, (line) => [link("accounts", line.account_id), note(line)]),
    factCard({
      Dated: moment(shown.ts),
      Posted: moment(shown.posted_at),
      By: audit.actor_id,
      Reverses: shown.reverses && link("journals", shown.reverses),
      "Reversed by": shown.reversed_by && link("journals", shown.reversed_by),
      "Event hash": code(audit.hash),
    }),
    isFilled(shown.context) && section("Context", card(freeFacts(shown.context))),
    section("Receipt", later(verifying, "Verifying the receipt…")),
  ];
}

async function receipt(id, shown, hash) {
  const text = await getText(path`ledger/${id}/receipt`);
  const report = await verify(parse(text), { signers: await signers() });
  // A true receipt for some other journal must not vouch for this one.
  const { event } = report.document;
  const signed = report.ok && event.payload.data.journals.find((each) => each.journal_id === id);
  if (report.ok) {
    report.check(
      signed && event.hash === hash && essence(signed) === essence(shown),
      "the lines and the date above are the signed ones",
      "the journal above is not the one in the receipt",
    );
  }
  report.notes.push(
    "the context and the lines’ notes, which are private and stay out of a receipt",
  );
  return { report, text };
}

function essence({ ts, entries }) {
  const line = (each) => [each.account_id, each.side, String(each.amount_cents), each.currency];
  return canonical([ts, entries.map(line)]);
}

function description({ context, entries }) {
  if (typeof context.description === "string") return context.description;
  const first = (side) => entries.find((line) => line.side === side).account_id;
  return h("span", { class: "quiet" }, `${first("credit")} → ${first("debit")}`);
}

function debits({ entries }) {
  const sums = new Map();
  for (const { currency, amount_cents: amount } of entries.filter(
    (line) => line.side === "debit",
  )) {
    sums.set(currency, (sums.get(currency) ?? 0n) + cents(amount));
  }
  return [...sums].map(([currency, sum]) => h("div", {}, money(sum, currency)));
}
