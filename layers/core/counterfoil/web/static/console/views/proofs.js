// Asking for a signed proof, and reading one, which is verified in the browser.

import { save } from "../../ui/dom.js";
import { signers } from "../../ui/ledger.js";
import { loading, problem } from "../../ui/parts.js";
import { SUMMARIES, contents } from "../../ui/signed.js";
import { verdict } from "../../ui/verdict.js";
import { moment, period, shifted } from "../../ui/words.js";
import { verify } from "../../verify/documents.js";
import { parse } from "../../verify/json.js";
import { getText, path, post } from "../api.js";
import { action, form, primary, rangeFields } from "../forms.js";
import { card, empty, heading, small, statusBadge } from "../layout.js";
import { go, link } from "../links.js";
import { later, pagedTable, pagesOf } from "../lists.js";

const COLUMNS = [
  { title: "Asked for", kind: "date minor", cell: (each) => moment(each.requested_at) },
  { title: "Proof", cell: (each) => [link("proofs", each.proof_id), small(scope(each))] },
  {
    title: "Journals",
    kind: "number minor",
    cell: (each) => each.proof?.canonical_payload.journal_count,
  },
  { title: "Status", kind: "number", cell: ({ status }) => statusBadge(status) },
];

export async function proofs() {
  const ask = async ({ from, to }) => {
    const made = await post("proofs/generate", { range: { from_ts: from, to_ts: to } });
    go("proofs", made.proof_id);
  };
  const dates = rangeFields({ from: shifted(-30), to: shifted(0) }, { required: true });
  const none = empty("No proofs yet", "Ask for one above. Each invoice payment also gets its own.");
  return [
    heading("Proofs", { lead: "A signed statement of the totals that were posted in a period." }),
    card(form([dates, primary("Make a proof")], ask)),
    await pagedTable(pagesOf("proofs", "proofs"), COLUMNS, none),
  ];
}

export async function proof({ id, above }) {
  const result = async (again) => {
    const text = await getText(path`proofs/${id}`);
    const answer = parse(text);
    if (answer.status === "failed") return problem(answer.error);
    if (answer.status === "generating") return again() && loading("The proof is being made…");
    const report = await verify(answer, { signers: await signers() });
    const file = new Blob([text], { type: "application/json" });
    return [
      report.ok && contents(report),
      verdict(report, SUMMARIES.proof),
      action("Download the proof", () => save(file, `${id}.json`)),
    ];
  };
  return [heading(id, { above }), later(result)];
}

function scope({ proof: made }) {
  if (!made) return null;
  const { journal_id: journal, invoice_id: invoice, range } = made.canonical_payload;
  if (journal) return `Journal ${journal}`;
  return invoice ? `Invoice ${invoice}` : period(range.from_ts, range.to_ts);
}
