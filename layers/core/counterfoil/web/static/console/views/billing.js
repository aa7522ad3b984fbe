// The billing API's invoices, which have money coming in and money going out.

import { money } from "../../ui/amounts.js";
import { h } from "../../ui/dom.js";
import { quiet, section } from "../../ui/parts.js";
import { table } from "../../ui/table.js";
import { counted, day, label } from "../../ui/words.js";
import { get, path, post } from "../api.js";
import { downloadButton } from "../forms.js";
import { empty, factCard, heading, small, statusBadge, tiles } from "../layout.js";
import { link } from "../links.js";
import { pagedTable } from "../lists.js";
import { flowsOf, plan } from "./plans.js";

const expected =
  (name) =>
  ({ balances }) =>
    balances.map((each) => h("div", {}, money(each[name].expected, each.currency)));

const COLUMNS = [
  { title: "Created", kind: "date minor", cell: ({ created }) => day(created) },
  { title: "Invoice", cell: (each) => [link("billing", each.id, title(each)), small(each.id)] },
  { title: "Status", cell: standing },
  { title: "Payins", kind: "number", cell: expected("payins") },
  { title: "Payouts", kind: "number minor", cell: expected("payouts") },
];
const LINES = [
  { title: "Description", cell: (line) => [line.description, small(line.user_id)] },
  { title: "Type", cell: (line) => label(line.type) },
  {
    title: "Quantity",
    kind: "number minor",
    cell: (line) => line.price.quantity.toLocaleString("en"),
  },
  { title: "Amount", kind: "number", cell: (line) => money(line.price.amount, line.currency_code) },
];
const PAYMENTS = [
  { title: "Posted", kind: "date minor", cell: ({ posted }) => day(posted) },
  {
    title: "Transaction",
    cell: (each) => [each.transaction.external_id, small(each.user.external_id)],
  },
  { title: "Type", cell: (each) => label(each.type) },
  { title: "Amount", kind: "number", cell: (each) => money(each.amount, each.currency) },
];

export async function billingInvoices() {
  const pages = async (after) => {
    const { data } = await post("billing/invoices/search", {
      filter: {},
      page_info: { limit: 50, after },
    });
    return { items: data.invoices, next: data.page_info.next_cursor };
  };
  const none = empty("No billing invoices", "Those made with POST /billing/invoices appear here.");
  return [
    heading("Billing", { lead: "Invoices with money coming in and money going out." }),
    await pagedTable(pages, COLUMNS, none),
  ];
}

export async function billingInvoice({ id, above }) {
  const address = path`billing/invoices/${id}`;
  const { data: shown } = await get(address);
  const flows = await flowsOf({ invoice_id: shown.id });
  const name = flows[0]?.invoice.external_id ?? shown.id;
  return [
    heading(name, {
      above,
      lead: [standing(shown), ` Created ${day(shown.created)}; version ${shown.version}.`],
      actions: downloadButton("Download the PDF", `${address}/pdf`, `${name}.pdf`, {
        class: "primary",
      }),
    }),
    shown.balances.map(sums),
    flows.map(plan),
    section("Lines", shown.line_items.length ? table(LINES, shown.line_items) : quiet("None.")),
    section(
      "Payments",
      shown.payments.length ? table(PAYMENTS, shown.payments) : quiet("None yet."),
    ),
    shown.tags.length > 0 &&
      section(
        "Tags",
        factCard(Object.fromEntries(shown.tags.map(({ key, value }) => [key, value]))),
      ),
  ];
}

function sums({ currency, payins, payouts, net }) {
  const figures = {
    Payins: payins.expected,
    "Still to come in": payins.remaining,
    Payouts: payouts.expected,
    "Still to pay out": payouts.remaining,
    Margin: net.expected,
  };
  return tiles(Object.entries(figures).map(([name, amount]) => [name, money(amount, currency)]));
}

function title({ line_items: lines }) {
  return lines[0]?.description.trim() || counted(lines.length, "line");
}

/** By user, so that one who paid too much does not hide one who has not paid. */
function standing({ users, payments }) {
  const owes = ({ payins, payouts }) => payins.remaining !== "0" || payouts.remaining !== "0";
  if (payments.length === 0) return statusBadge("pending");
  return statusBadge(
    users.some((user) => user.balances.some(owes)) ? "partially_settled" : "settled",
  );
}
