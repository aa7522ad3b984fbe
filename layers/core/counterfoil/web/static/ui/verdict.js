// A verification's report on the page: the verdict, each check, and the keys that signed.

import { RSA } from "../verify/keys.js";
import { h } from "./dom.js";
import { code, facts, quiet } from "./parts.js";
import { sentence } from "./words.js";

export function verdict(report, summary) {
  const fingerprints = [...report.keys].map(({ kid, algorithm, fingerprint }) => [
    `${algorithm === RSA ? "Signing" : "Checkpoint"} key ${kid}`,
    code(fingerprint.replace(/.{8}(?=.)/g, "$& ")),
  ]);
  return h(
    "div",
    { class: `verdict ${report.ok ? "good" : "bad"}` },
    h(
      "header",
      {},
      h("h2", {}, report.ok ? "Verified in this browser" : "Does not verify"),
      h("p", {}, report.ok ? summary : "This is not what the ledger signed. Do not rely on it."),
    ),
    checks(report.checks),
    h(
      "footer",
      {},
      facts(Object.fromEntries(fingerprints)),
      fingerprints.length > 0 &&
        quiet(
          "These are the keys’ SHA-256 fingerprints. Compare them with ones you have from elsewhere.",
        ),
      report.notes.map((note) => quiet(`Not checked here: ${note}.`)),
    ),
  );
}

export function checks(list) {
  const item = ({ ok, text }) => h("li", { class: ok ? "good" : "bad" }, mark(ok), sentence(text));
  return h("ul", { class: "checks" }, list.map(item));
}

export function mark(ok) {
  return h(
    "span",
    { class: "mark", role: "img", "aria-label": ok ? "Passed" : "Failed" },
    ok ? "✓" : "✕",
  );
}
