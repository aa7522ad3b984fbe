// Uploading a statement, starting a reconciliation, and the list of those that have run.

import { h, show } from "../../ui/dom.js";
import { dropZone, facts, loading, problem, quiet, section } from "../../ui/parts.js";
import { counted, moment, period } from "../../ui/words.js";
import { get, may, post, withQuery } from "../api.js";
import { choice, field, form, primary } from "../forms.js";
import { badge, card, empty, heading, notice, small, statusBadge } from "../layout.js";
import { go, link } from "../links.js";
import { pagedTable, pagesOf } from "../lists.js";

const MAX_STATEMENT_BYTES = 4 * 1024 * 1024;
const DATE_ORDERS = [
  ["", "As the file says"],
  ["dmy", "Day first"],
  ["mdy", "Month first"],
];

const COLUMNS = [
  { title: "Run", kind: "date minor", cell: (run) => moment(run.created_at) },
  {
    title: "Account",
    cell: (run) => [
      link("reconciliation", run.reconcile_id, run.account_id),
      small(period(run.from_ts, run.to_ts)),
    ],
  },
  { title: "Against", kind: "minor", cell: (run) => run.provider },
  {
    title: "Matches",
    kind: "number minor",
    cell: (run) => run.summary?.matches.toLocaleString("en"),
  },
  { title: "Result", kind: "number", cell: outcome },
];

export async function reconciliations() {
  const pages = pagesOf("reconcile", "reconciliations");
  const first = await pages();
  const none = empty(
    "No reconciliations yet",
    "Each statement that is compared with the books appears here.",
  );
  return [
    heading("Reconciliation", {
      lead: "Compare an account with what the bank or the provider says.",
    }),
    may("service")
      ? uploader(first.items)
      : quiet("An auditor’s key may read reconciliations, but not start one."),
    section("Earlier runs", await pagedTable(pages, COLUMNS, none, { first })),
  ];
}

function outcome({ status, summary }) {
  if (!summary) return statusBadge(status);
  const { discrepancies } = summary;
  return discrepancies
    ? badge("bad", counted(discrepancies, "discrepancy", "discrepancies"))
    : badge("good", "Agrees");
}

function uploader(runs) {
  const result = h("div", { class: "stack", "aria-live": "polite" });
  let latest = null;

  async function upload(file, options) {
    latest = file;
    show(result, loading(`Reading ${file.name}…`));
    const next = await read(file, options, runs).catch((error) => [
      problem(error),
      error.status === 400 && hints(options, (given) => upload(file, given)),
    ]);
    if (latest !== file) return;
    show(result, next).querySelector("input")?.focus();
  }

  const formats = "CSV, Excel, OFX, MT940, camt.053 or BAI2. Click to choose one.";
  return [dropZone("Drop a statement here", formats, (file) => upload(file, {})), result];
}

async function read(file, options, runs) {
  if (file.size > MAX_STATEMENT_BYTES) {
    throw new Error("this file is over 4 MiB; ask the bank for a shorter period");
  }
  const [statement, { accounts }] = await Promise.all([
    post(withQuery("statements", options), file),
    get("accounts", { prefix: "asset", limit: 200 }),
  ]);
  const names = accounts.map((account) => account.account_id);
  const last = runs.find((run) => run.statement_ids.length > 0);
  const start = async ({ account_id, provider }) => {
    const asked = { account_id, provider, statement_id: statement.statement_id };
    go("reconciliation", (await post("reconcile", asked)).reconcile_id);
  };
  const fields = [
    field("Account in the books", "account_id", {
      value: last?.account_id,
      list: "assets",
      required: true,
      long: true,
      autocapitalize: "none",
    }),
    h(
      "datalist",
      { id: "assets" },
      names.map((value) => h("option", { value })),
    ),
    field("Bank or provider", "provider", { value: last?.provider ?? "bank", required: true }),
    primary("Reconcile"),
  ];
  return card(
    facts({
      File: file.name,
      Format: statement.format.toUpperCase(),
      Entries: statement.entries.toLocaleString("en"),
      Currency: statement.currencies.join(", "),
      Period: statement.from_ts && period(statement.from_ts, statement.to_ts),
    }),
    statement.warnings.map((warning) => notice("warn", warning)),
    form(fields, start),
  );
}

/** Asks for what a file may leave unsaid. */
function hints(given, retry) {
  const fields = [
    field("Currency", "currency", { value: given.currency, placeholder: "USD" }),
    choice("Dates", "date_order", DATE_ORDERS, given.date_order),
    choice(
      "Decimal mark",
      "decimal",
      [
        ["", "As the file says"],
        ["point", "Point"],
        ["comma", "Comma"],
      ],
      given.decimal,
    ),
    field("Columns", "columns", {
      value: given.columns,
      long: true,
      placeholder: "date=Posted,amount=4",
    }),
    primary("Read it again"),
  ];
  return card(quiet("If the file leaves something unsaid, supply it here."), form(fields, retry));
}
