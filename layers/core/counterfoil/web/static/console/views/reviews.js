// The queue of agents' proofs that wait for a person, and deciding on one.

import { major } from "../../ui/amounts.js";
import { h } from "../../ui/dom.js";
import { code, facts, quiet, section } from "../../ui/parts.js";
import { moment, sentence } from "../../ui/words.js";
import { get, may, post, postAsPlatform, session } from "../api.js";
import { field, form, primary } from "../forms.js";
import { card, empty, heading, jsonBlock, small } from "../layout.js";
import { link, reload } from "../links.js";
import { later, pagedTable, pagesOf } from "../lists.js";

const APPROVED = ["AUTO_RELEASE_ELIGIBLE", "HITL_APPROVED"];
const COLUMNS = [
  { title: "Waiting since", kind: "date minor", cell: ({ updatedAt }) => moment(updatedAt) },
  { title: "Task", cell: (task) => [link("contracts", task.contractId), small(task.partyBId)] },
  { title: "Why it waits", kind: "minor", cell: (task) => sentence(task.reviewReason) },
  { title: "Escrow", kind: "number", cell: (task) => major(task.escrowAmount, task.currency) },
];

export async function reviews() {
  const none = empty(
    "Nothing to review",
    "A proof comes here when its policy leaves the decision to a person.",
  );
  return [
    heading("Review queue", { lead: "Agents’ proofs that wait for a person, the oldest first." }),
    await pagedTable(pagesOf("api/v1/agent/reviews", "data"), COLUMNS, none),
  ];
}

/** A task's latest proof, and what can be done about it now. */
export function review(task) {
  const load = async () => {
    const { data: proof } = await get("api/v1/agent/proof", { contractId: task.contractId });
    const judged = task.state === "PROOF_SUBMITTED" && task.reviewStatus;
    return card(
      jsonBlock(proof.payload),
      facts({
        Verdict: task.reviewReason && sentence(task.reviewReason),
        Hash: code(proof.proofString),
      }),
      judged && (APPROVED.includes(task.reviewStatus) ? settling(task) : deciding(task, proof)),
    );
  };
  return section("Proof", later(load));
}

function deciding({ contractId }, { proofString }) {
  // Naming the proof that was read keeps the decision from falling on a newer one.
  const decide = async ({ key, reason, decision }) => {
    const ruling = { tenantId: session.me.tenant, contractId, proofString, decision, reason };
    await postAsPlatform("api/v1/agent/hitl/override", ruling, key.trim());
    reload();
  };
  const fields = [
    // Enter in a field presses a form's first button, which must not be one that decides.
    h("button", { disabled: true, hidden: true }),
    field("Reason", "reason", { required: true, long: true, spellcheck: "true" }),
    field("Platform key", "key", { type: "password", required: true, long: true }),
    primary("Approve", { name: "decision", value: "APPROVE" }),
    h("button", { name: "decision", value: "REJECT" }, "Reject"),
  ];
  return section(
    "Decide",
    quiet(
      "A decision takes a platform key, which is used once and not kept. Make one with ",
      code("counterfoil keys create --role platform"),
      ".",
    ),
    form(fields, decide),
  );
}

function settling({ contractId, partyBId, escrowAmount, currency }) {
  if (!may("service")) return null;
  const settle = async () => {
    await post("api/v1/agent/settlement/settle", { contractId });
    reload();
  };
  const what = quiet(
    "This releases ",
    major(escrowAmount, currency),
    `, less any fee, to ${partyBId}. It cannot be undone.`,
  );
  return section("Settle", what, form(primary("Release the escrow"), settle));
}
