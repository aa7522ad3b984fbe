// Inclusion in a Merkle tree, as RFC 9162 checks it in section 2.1.3.2.

import { fromHex, isHash, sha256, toHex } from "./bytes.js";

export const leafHash = async (hash) => toHex(await sha256([0], fromHex(hash)));

/** Whether `path` proves that the leaf hash `leaf` is at `index`. Hashes are in hex. */
export async function includes(root, size, index, leaf, path) {
  if (![index, size].every(Number.isSafeInteger) || index < 0 || index >= size) return false;
  if (!Array.isArray(path) || ![leaf, ...path].every(isHash)) return false;

  let [place, last, node] = [BigInt(index), BigInt(size - 1), fromHex(leaf)];
  for (const sibling of path.map(fromHex)) {
    if (last === 0n) return false;
    if (place & 1n || place === last) {
      node = await sha256([1], sibling, node);
      while (place && !(place & 1n)) [place, last] = [place >> 1n, last >> 1n];
    } else {
      node = await sha256([1], node, sibling);
    }
    [place, last] = [place >> 1n, last >> 1n];
  }
  return last === 0n && toHex(node) === root;
}
