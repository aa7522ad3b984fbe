// One reconciliation: its figures, and each discrepancy with the two sides beside each other.

import { money } from "../../ui/amounts.js";
import { h } from "../../ui/dom.js";
import { cents } from "../../ui/money.js";
import { loading, problem, quiet, section } from "../../ui/parts.js";
import { day, label, period } from "../../ui/words.js";
import { path } from "../api.js";
import { downloadButton } from "../forms.js";
import { badge, heading, notice, tiles } from "../layout.js";
import { link } from "../links.js";
import { later, moreButton, pagesOf } from "../lists.js";

const REASONS = {
  provider_missing: "Only in the books",
  ledger_missing: "Not in the books",
  amount_mismatch: "Amounts differ",
  currency_mismatch: "Currencies differ",
  duplicate_provider: "Twice on the statement",
  duplicate_ledger: "Twice in the books",
  timing_window: "Just outside the period",
};

export async function reconciliation({ id, above }) {
  const address = path`reconcile/${id}`;
  const pages = pagesOf(address, "discrepancies");
  const { answer: run } = await pages();
  const result = async (again) => {
    const { answer, items, next } = await pages();
    if (answer.status === "failed") return problem(answer.error);
    if (answer.status === "running") return again() && loading("Comparing…");
    const pair = (each) => sideBySide(each, run.provider);
    const list = h("div", { class: "stack tight" }, items.map(pair));
    return [
      figures(answer.summary),
      items.length ? section("Discrepancies", list) : notice("good", "The two sides agree."),
      moreButton(pages, next, (more) => list.append(...more.map(pair))),
      downloadButton("Download the full report", `${address}/report`, `${id}.csv`),
    ];
  };
  const lead = [
    link("accounts", run.account_id),
    ` against ${run.provider}, ${period(run.from_ts, run.to_ts)}.`,
  ];
  return [heading("Reconciliation result", { above, lead }), later(result)];
}

function figures(summary) {
  const counts = {
    "Items in the books": summary.total_ledger_entries,
    "Items on the statement": summary.total_provider_records,
    Matches: summary.matches,
    Discrepancies: summary.discrepancies,
  };
  return tiles(Object.entries(counts).map(([name, count]) => [name, count.toLocaleString("en")]));
}

function sideBySide(found, provider) {
  const inBooks = found.journal_ids.length > 0;
  const atProvider = found.provider_ids.length > 0 || found.provider_amount !== 0;
  const comparable = inBooks && atProvider && found.currency === found.provider_currency;
  const difference = comparable && cents(found.provider_amount) - cents(found.ledger_amount);
  return h(
    "article",
    { class: "card discrepancy" },
    h(
      "header",
      {},
      h("h3", {}, found.reference ?? found.order_id ?? "No reference"),
      badge(
        found.reason === "timing_window" ? "warn" : "bad",
        REASONS[found.reason] ?? label(found.reason),
      ),
    ),
    side(
      "In the books",
      inBooks && [
        h("strong", {}, money(found.ledger_amount, found.currency)),
        found.ledger_ts && quiet(day(found.ledger_ts)),
        found.journal_ids.map((id) => h("p", {}, link("journals", id))),
      ],
    ),
    side(
      `From ${provider}`,
      atProvider && [
        h("strong", {}, money(found.provider_amount, found.provider_currency)),
        found.provider_ts && quiet(day(found.provider_ts)),
        found.description && h("p", {}, found.description),
        found.provider_fee !== 0 &&
          quiet("Fee ", money(found.provider_fee, found.provider_currency)),
      ],
    ),
    h(
      "footer",
      {},
      quiet(found.explanation),
      difference ? h("p", {}, "Difference ", money(difference, found.currency)) : null,
    ),
  );
}

function side(title, content) {
  return h(
    "div",
    { class: content ? "half" : "half absent" },
    h("h4", {}, title),
    content || quiet("Nothing"),
  );
}
