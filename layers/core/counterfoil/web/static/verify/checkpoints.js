// Checkpoints: a C2SP tlog-checkpoint inside a C2SP signed-note, signed with Ed25519.

import { fromBase64, sha256, toHex, utf8 } from "./bytes.js";
import { ED25519, signed } from "./keys.js";

const KEY_ID_BYTES = 4;
const LINE = "[^\\x00-\\x1f]+";
const NOTE = new RegExp(
  `^(?<text>(?<origin>${LINE})\\n(?<size>0|[1-9][0-9]{0,19})\\n(?<root>[A-Za-z0-9+/]{43}=)\\n` +
    `(?:${LINE}\\n)*)\\n(?<signatures>(?:— [^\\s+]+ [A-Za-z0-9+/]+={0,2}\\n)+)$`,
);

/** The parts of its note, or null unless the unsigned size and root agree with the note. */
export function readCheckpoint(published) {
  const note = typeof published?.note === "string" && NOTE.exec(published.note)?.groups;
  if (!note) return null;
  const [size, root] = [Number(note.size), toHex(fromBase64(note.root))];
  return size === published.size && root === published.root ? { ...note, size, root } : null;
}

/** The one of `keys` that signed it. Other signatures, as by witnesses, are passed over. */
export async function signerOf({ text, origin, signatures }, keys) {
  const lines = signatures.split("\n").map((line) => line.split(" "));
  const stamps = lines.filter(([, name]) => name === origin).map((line) => fromBase64(line[2]));
  for (const key of keys.filter(({ algorithm }) => algorithm === ED25519)) {
    const raw = new Uint8Array(await crypto.subtle.exportKey("raw", key.key));
    const id = toHex((await sha256(utf8(`${origin}\n`), [1], raw)).slice(0, KEY_ID_BYTES));
    for (const stamp of stamps.filter((each) => toHex(each.slice(0, KEY_ID_BYTES)) === id)) {
      if (await signed(key, utf8(text), stamp.slice(KEY_ID_BYTES))) return key;
    }
  }
  return null;
}
