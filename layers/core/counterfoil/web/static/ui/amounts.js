// Amounts on the page, and the table of a journal's lines.

import { h } from "./dom.js";
import { cents, figure, fromMajor, magnitude } from "./money.js";
import { table } from "./table.js";

const unit = (text) => h("span", { class: "unit" }, text);

export function money(value, currency) {
  return h("span", { class: "money" }, figure(value, currency), " ", unit(currency));
}

export const major = (value, currency) => money(fromMajor(value, currency), currency);

/** Debits less credits, as a bookkeeper writes it: with Dr or Cr, and no sign. */
export function balance(value, currency) {
  const amount = cents(value);
  const side = h("span", { class: "unit side" }, amount ? (amount > 0n ? "Dr" : "Cr") : "");
  return h(
    "span",
    { class: "money" },
    figure(magnitude(amount), currency),
    " ",
    unit(currency),
    " ",
    side,
  );
}

/** A journal's lines. `account` draws a line's first cell. */
export function linesTable(entries, account = (line) => line.account_id) {
  const side = (name) => (line) => line.side === name && money(line.amount_cents, line.currency);
  const columns = [
    { title: "Account", cell: account },
    { title: "Debit", kind: "number", cell: side("debit") },
    { title: "Credit", kind: "number", cell: side("credit") },
  ];
  const totals = [...new Set(entries.map((line) => line.currency))].map((currency) => {
    const sum = (name) =>
      entries
        .filter((line) => line.currency === currency && line.side === name)
        .reduce((total, line) => total + cents(line.amount_cents), 0n);
    return ["Total", money(sum("debit"), currency), money(sum("credit"), currency)];
  });
  return table(columns, entries, totals);
}
