// The trial balance, now or as of a day's end.

import { balance, money } from "../../ui/amounts.js";
import { cents, figure } from "../../ui/money.js";
import { counted, day } from "../../ui/words.js";
import { withQuery } from "../api.js";
import { dateField, downloadButton, filterForm } from "../forms.js";
import { empty, heading, notice } from "../layout.js";
import { link } from "../links.js";
import { pagedTable, pagesOf } from "../lists.js";

const ADDRESS = "reports/trial-balance";
const COLUMNS = [
  { title: "Account", cell: (row) => link("accounts", row.account_id) },
  { title: "Debits", kind: "number minor", cell: (row) => figure(row.debits_cents, row.currency) },
  {
    title: "Credits",
    kind: "number minor",
    cell: (row) => figure(row.credits_cents, row.currency),
  },
  { title: "Balance", kind: "number", cell: (row) => balance(row.balance_cents, row.currency) },
];

export async function trialBalance({ filter: { as_of: asOf } }) {
  const accounts = pagesOf(ADDRESS, "accounts", { as_of: asOf, limit: 500 });
  const pages = async (cursor) => {
    const page = await accounts(cursor);
    const rows = ({ account_id, balances }) => balances.map((each) => ({ account_id, ...each }));
    return { ...page, items: page.items.flatMap(rows) };
  };
  const first = await pages();
  const { totals, checkpoint } = first.answer;
  const difference = (total) => cents(total.debits_cents) - cents(total.credits_cents);
  const footer = totals.map((total) => [
    "Total, all accounts",
    figure(total.debits_cents, total.currency),
    figure(total.credits_cents, total.currency),
    balance(difference(total), total.currency),
  ]);
  const csv = withQuery(ADDRESS, { as_of: asOf, format: "csv" });
  const agreed = totals.map((total, at) => [
    at ? ", " : "",
    money(total.debits_cents, total.currency),
  ]);
  return [
    heading("Trial balance", {
      lead: `${asOf ? `At the end of ${day(asOf)}` : "All that is posted"}, from a signed checkpoint of ${counted(checkpoint.size, "event")}.`,
      actions: [
        filterForm(dateField("As of", "as_of", asOf)),
        downloadButton("CSV", csv, "trial-balance.csv"),
      ],
    }),
    totals.length > 0 &&
      (totals.some(difference)
        ? notice("bad", "Debits and credits differ. Run counterfoil verify.")
        : notice("good", "Debits equal credits: ", agreed)),
    await pagedTable(
      pages,
      COLUMNS,
      empty("Nothing to balance", "No journal had taken effect by then."),
      { first, totals: footer },
    ),
  ];
}
