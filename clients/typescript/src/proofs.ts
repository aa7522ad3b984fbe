import { createHash } from "node:crypto";

/** The `proofString` of a payload: `json:sha256:` and the SHA-256 of its RFC 8785 form. */
export function generateProofHash(payload: unknown): string {
  // The server hashes what it is sent, where a date is text and `undefined` is gone.
  const sent: string | undefined = JSON.stringify(payload);
  if (sent === undefined) {
    throw new TypeError(`the payload is ${typeof payload}; give a value that JSON can hold`);
  }
  return `json:sha256:${createHash("sha256").update(canonical(JSON.parse(sent))).digest("hex")}`;
}

function canonical(value: unknown): string {
  if (Array.isArray(value)) {
    return `[${value.map(canonical).join(",")}]`;
  }
  if (typeof value === "object" && value !== null) {
    const members = Object.entries(value)
      .sort(([one], [other]) => (one < other ? -1 : 1))
      .map(([name, item]) => `${JSON.stringify(name)}:${canonical(item)}`);
    return `{${members.join(",")}}`;
  }
  // Canonical JSON, as the ledger writes it, has an integer beyond 2^53 as a string.
  const text = JSON.stringify(value);
  return /^-?\d+$/.test(text) && !Number.isSafeInteger(value) ? `"${text}"` : text;
}
