// Fetches a public report and shows it. All that comes from the server or the address bar is set
// as text, never as markup.

const EVENT_NAMES = new Map([
  ["contract.create", "Created"],
  ["contract.fund", "Escrow funded"],
  ["contract.cancel", "Cancelled"],
  ["contract.complete_milestone", "Milestone completed"],
  ["contract.release", "Funds released"],
  ["contract.submit_proof", "Proof submitted"],
  ["contract.verify", "Proof judged by the policy"],
  ["contract.override", "Proof judged by a person"],
  ["contract.settle", "Settled"],
  ["contract.dispute", "Disputed"],
  ["contract.refund", "Refunded"],
  ["contract.arbitrate", "Arbitrated"],
]);

const byId = (id) => document.getElementById(id);
const sentence = (text) => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;

function fill(parent, texts) {
  for (const [name, text] of Object.entries(texts)) {
    parent.querySelector(`[data-field="${name}"]`).textContent = text;
  }
}

function list(parent, texts) {
  const item = (textContent) => Object.assign(document.createElement("li"), { textContent });
  parent.replaceChildren(...texts.map(item));
}

function showVerdict(tone, headline, summary, problems = []) {
  Object.assign(byId("verdict"), { className: tone, hidden: false });
  byId("headline").textContent = headline;
  byId("summary").textContent = summary;
  list(byId("problems"), problems.map(sentence));
}

function eventRow(event) {
  const row = byId("event").content.firstElementChild.cloneNode(true);
  const sound = event.problems.length === 0;
  row.className = sound ? "good" : "bad";
  row.querySelector("details").open = !sound;
  list(row.querySelector(".problems"), event.problems.map(sentence));
  fill(row, {
    what: EVENT_NAMES.get(event.event_type) ?? event.event_type,
    when: `${event.created_at.slice(0, 19).replace("T", " ")} UTC`,
    mark: sound ? "✓ Verified" : "✗ Failed",
    type: event.event_type,
    hash: event.hash,
    signer: event.signer_kid,
    leaf: event.index ?? "not in the tree",
  });
  return row;
}

function summaryOf({ verified, contractId, state, events }) {
  if (!verified) {
    return "The stored history is not the one that was signed. Do not rely on it.";
  }
  if (!contractId) {
    return "The event behind this invoice is signed and sealed, and has not been changed.";
  }
  const steps = events.length === 1 ? "Its one step is" : `All ${events.length} steps are`;
  const words = state.toLowerCase().replaceAll("_", " ");
  return `${contractId}: ${words}. ${steps} signed, sealed and unchanged.`;
}

function showReport(report, address) {
  const { verified, checkpoint, events, files, problems } = report;
  const [tone, headline] = verified ? ["good", "Verified"] : ["bad", "Not verified"];
  showVerdict(tone, headline, summaryOf(report), problems);
  byId("events").replaceChildren(...events.map(eventRow));
  list(byId("files"), files);
  byId("invoices").hidden = files.length === 0;
  byId("checkpoint").hidden = !checkpoint;
  if (checkpoint) {
    const { note, size, root } = checkpoint;
    fill(byId("checkpoint"), { log: note.split("\n")[0], size, root });
  }
  byId("json").href = address;
  byId("report").hidden = false;
}

function queryFor(typed) {
  // A hash that is copied from a PDF may come in pieces.
  const text = typed.replace(/\s/g, "");
  const isHash = /^[0-9a-f]{64}$/i.test(text);
  return new URLSearchParams(isHash ? { hash: text } : { contractId: text.toUpperCase() });
}

async function verify(typed) {
  const address = `api/v1/pipeline/verify?${queryFor(typed)}`;
  byId("subject").value = typed;
  showVerdict("", "Checking…", "");
  const response = await fetch(address);
  if (response.ok) {
    showReport((await response.json()).data, address);
  } else if (response.status === 400 || response.status === 404) {
    const hint = "An id is LEDGER- or AGENT- and eight characters; a hash is 64 hex digits.";
    showVerdict("", "Not found", `This ledger has no record of “${typed}”. ${hint}`);
  } else {
    throw new Error(`the ledger answered ${response.status}`);
  }
}

// The form loads this page again with what was typed, so each result has an address to share.
const given = new URLSearchParams(location.search);
const typed = (given.get("contractId") ?? given.get("hash") ?? "").trim();
if (typed) {
  verify(typed).catch(() => {
    showVerdict("", "Could not check", "The ledger did not answer. Try again in a moment.");
  });
}
