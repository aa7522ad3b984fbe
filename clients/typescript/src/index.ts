import type { components } from "./generated/settlement.js";
import { get, type Options, post } from "./transport.js";

export type { components, operations, paths } from "./generated/settlement.js";
export { generateProofHash } from "./proofs.js";
export { CounterfoilError, type Options } from "./transport.js";

type Schemas = components["schemas"];

export interface Client {
  /** Create an agent task, and record its escrow as funded. */
  createAgentTask(task: Schemas["NewTask"]): Promise<Schemas["TaskCreated"]>;
  /** Submit a payload, with its `generateProofHash` as `proofString`. */
  submitAgentProof(proof: Schemas["NewProof"]): Promise<Schemas["ProofTaken"]>;
  /** Have the task's policy judge the latest proof. */
  queueAgentVerification(task: Schemas["Verification"]): Promise<Schemas["Queued"]>;
  /** Release the escrow of a task whose proof is approved. */
  settleAgentTask(task: Schemas["OfTask"]): Promise<Schemas["Settled"]>;
  /** Have the service check a contract's signed history. Needs no key. */
  verifyPipelineByContractId(contractId: string): Promise<Schemas["PublicReport"]>;
}

/** A client with options of its own. What they leave out comes from the environment. */
export function createClient(options: Options = {}): Client {
  return clientOf(() => options);
}

let configured: Options = {};

/** Set the options of the functions that this module exports, in place of any earlier ones. */
export function configure(options: Options): void {
  configured = options;
}

export const {
  createAgentTask,
  submitAgentProof,
  queueAgentVerification,
  settleAgentTask,
  verifyPipelineByContractId,
} = clientOf(() => configured);

function clientOf(options: () => Options): Client {
  return {
    createAgentTask: (task) => post(options(), "/agent/settlement/create", task),
    submitAgentProof: (proof) => post(options(), "/agent/proof", proof),
    queueAgentVerification: (task) => post(options(), "/agent/verify", task),
    settleAgentTask: (task) => post(options(), "/agent/settlement/settle", task),
    async verifyPipelineByContractId(contractId) {
      const path = `/pipeline/verify?${new URLSearchParams({ contractId })}`;
      return (await get<Schemas["PublicReportSuccess"]>(options(), path)).data;
    },
  };
}
