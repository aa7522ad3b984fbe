// This compiles only if the types accept what is right and refuse what is marked as wrong.

import { createAgentTask, type paths } from "counterfoil-client";
import type { paths as billing } from "counterfoil-client/billing";
import type { paths as finance } from "counterfoil-client/finance";

type Json<Answer extends { content: { "application/json": unknown } }> =
  Answer["content"]["application/json"];

export function read(
  entry: Json<paths["/ledger/entries"]["post"]["responses"]["201"]>,
  preview: Json<paths["/ledger/calculate-settlement"]["post"]["responses"]["200"]>,
  contract: Json<paths["/ledger/contracts"]["post"]["responses"]["201"]>,
  refusal: Json<paths["/ledger/contracts"]["post"]["responses"]["400"]>,
  account: Json<finance["/accounts/{account_id}"]["get"]["responses"]["200"]>,
  transaction: Json<billing["/transactions"]["post"]["responses"]["200"]>,
): [string, number, boolean, string, number | undefined, string] {
  // @ts-expect-error: there is no such state
  contract.data.state === "PAID";
  // @ts-expect-error: there is no such field
  entry.data.entry_id;
  return [
    entry.data.entryId,
    preview.data.platformFeeAmount,
    contract.data.state === "DRAFT",
    refusal.code,
    account.account.balances[0]?.balance_cents,
    transaction.data.amount,
  ];
}

export function write(): void {
  const parties = { partyAId: "planner", partyBId: "crawler" };
  // @ts-expect-error: an amount is a number
  createAgentTask({ ...parties, escrowAmount: "25", policyId: "manual_review_v1" });
  // @ts-expect-error: there is no such policy
  createAgentTask({ ...parties, escrowAmount: 25, policyId: "trust_me_v1" });
}
