// Public keys, their fingerprints, and checking a signature against one.

import { fromBase64, sha256, toHex } from "./bytes.js";
import { Unverifiable } from "./json.js";

export const RSA = "rsa-sha256";
export const ED25519 = "ed25519";

const ALGORITHMS = new Map([
  [RSA, { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" }],
  [ED25519, { name: "Ed25519" }],
]);
const PEM = /-----BEGIN PUBLIC KEY-----([^-]+)-----END PUBLIC KEY-----/;
const SHA256_DIGEST_INFO = "3031300d060960864801650304020105000420";

/** Its fingerprint is the SHA-256 of its SubjectPublicKeyInfo, worked out here. */
export async function readKey(pem, algorithm, kid) {
  if (!globalThis.crypto?.subtle) {
    throw new Unverifiable("a browser checks signatures only on HTTPS or on localhost");
  }
  const der = fromBase64(PEM.exec(pem)?.[1].replace(/\s/g, ""));
  try {
    const key = await crypto.subtle.importKey("spki", der, ALGORITHMS.get(algorithm), true, [
      "verify",
    ]);
    return { kid, algorithm, key, fingerprint: toHex(await sha256(der)) };
  } catch (error) {
    if (error.name === "NotSupportedError" && algorithm === ED25519) {
      throw new Unverifiable("this browser is too old to check Ed25519 signatures");
    }
    throw new Unverifiable(`${kid} is not an ${algorithm} public key in PEM form`);
  }
}

/** The keys in an answer of `GET /audit/signers`, or in its list alone. */
export async function readRegistry(value) {
  const listed = Array.isArray(value) ? value : value?.signers;
  const fits = (entry) => typeof entry?.signer_kid === "string" && ALGORITHMS.has(entry.algorithm);
  if (!Array.isArray(listed) || listed.length === 0 || !listed.every(fits)) {
    throw new Unverifiable("this is not a registry; save the answer of GET /audit/signers");
  }
  const keys = await Promise.all(
    listed.map((entry) => readKey(entry.public_key_pem, entry.algorithm, entry.signer_kid)),
  );
  const twice = keys.find((a) =>
    keys.some((b) => a.kid === b.kid && a.fingerprint !== b.fingerprint),
  );
  if (twice) throw new Unverifiable(`the registry has two keys named ${twice.kid}`);
  return keys;
}

export function signed({ algorithm, key }, message, signature) {
  return crypto.subtle.verify(ALGORITHMS.get(algorithm), key, signature, message);
}

/**
 * For a hash whose message is withheld. WebCrypto would hash it again, so this follows RFC 8017,
 * 8.2.2: undo the signature, and compare the whole block with the only one that is right.
 */
export async function signedHash({ key }, hash, signature) {
  const { n, e } = await crypto.subtle.exportKey("jwk", key);
  const [modulus, length] = [fromJwk(n), Math.ceil(key.algorithm.modulusLength / 8)];
  if (signature.length !== length || integer(signature) >= modulus) return false;
  const block = "0001".padEnd(2 * length - 104, "f") + `00${SHA256_DIGEST_INFO}${hash}`;
  return power(integer(signature), fromJwk(e), modulus) === BigInt(`0x${block}`);
}

const integer = (bytes) => BigInt(`0x${toHex(bytes)}`);

function fromJwk(text) {
  const base64 = text.replaceAll("-", "+").replaceAll("_", "/");
  return integer(fromBase64(base64.padEnd(4 * Math.ceil(base64.length / 4), "=")));
}

function power(base, exponent, modulus) {
  let result = 1n;
  for (const bit of exponent.toString(2)) {
    result = (result * result * (bit === "1" ? base : 1n)) % modulus;
  }
  return result;
}
