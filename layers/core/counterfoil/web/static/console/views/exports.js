// Asking for an export of the audit log, and downloading its files.

import { h } from "../../ui/dom.js";
import { code, quiet } from "../../ui/parts.js";
import { moment, period } from "../../ui/words.js";
import { may, path, post } from "../api.js";
import { choice, downloadButton, form, primary, rangeFields } from "../forms.js";
import { card, empty, heading, small, statusBadge } from "../layout.js";
import { reload } from "../links.js";
import { later, pagedTable, pagesOf } from "../lists.js";

const COLUMNS = [
  { title: "Asked for", kind: "date minor", cell: (each) => moment(each.requested_at) },
  {
    title: "Export",
    cell: (each) => [each.export_id, small(scope(each)), small(each.error?.message)],
  },
  { title: "Download", kind: "number", cell: files },
];

export function exportsPage() {
  const ask = async ({ from, to, personal }) => {
    const asked = { from_ts: from || null, to_ts: to || null, pii_included: Boolean(personal) };
    await post("exports/audit", asked);
    reload();
  };
  const personal =
    may("operator") &&
    choice("Personal data", "personal", [
      ["", "Left out"],
      ["yes", "Included"],
    ]);
  const list = async (again) => {
    const pages = pagesOf("exports", "exports", { limit: 1000 });
    const first = await pages();
    if (first.items.some(({ status }) => status === "running")) again();
    return pagedTable(
      pages,
      COLUMNS,
      empty("No exports yet", "Ask for one above; with no dates, it holds everything."),
      { first },
    );
  };
  return [
    heading("Exports", {
      lead: "The signed log as a file, which an auditor verifies with no server.",
    }),
    card(form([rangeFields(), personal, primary("Export")], ask)),
    later(list),
    quiet(
      "Save the events, the manifest and the ",
      h("a", { href: "audit/signers", download: "signers.json" }, "public keys"),
      " in one folder, and run:",
      h("br"),
      code("counterfoil verify FILE.jsonl.gz --signers signers.json"),
    ),
  ];
}

function scope({ from_ts: from, to_ts: to, pii_included: personal }) {
  return `${period(from, to)}, ${personal ? "with" : "without"} personal data`;
}

function files({ export_id: id, status, pii_included: personal }) {
  if (status !== "completed") return statusBadge(status);
  const button = (text, part, suffix) =>
    downloadButton(text, path`exports/${id}/${part}`, id + suffix);
  const allowed = !personal || may("operator");
  return h(
    "div",
    { class: "actions" },
    allowed && button("Events", "download", ".jsonl.gz"),
    button("Manifest", "manifest", ".manifest.json"),
    allowed && personal && button("Files", "files", ".files.tar"),
  );
}
