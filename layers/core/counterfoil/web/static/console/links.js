// Addresses inside the console: `#/<page>/<id>?<filter>`.

import { h } from "../ui/dom.js";
import { withQuery } from "./api.js";

export function addressOf(page, id, query) {
  return withQuery(id ? `#/${page}/${encodeURIComponent(id)}` : `#/${page}`, query);
}

export const link = (page, id, text = id) => h("a", { href: addressOf(page, id) }, text);

export function go(page, id, query) {
  const address = addressOf(page, id, query);
  if (address === location.hash) reload();
  else location.hash = address;
}

export const reload = () => dispatchEvent(new Event("hashchange"));

export function here() {
  const [, page, id, query] = /^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/.exec(location.hash);
  const filter = Object.fromEntries(new URLSearchParams(query));
  // Unlike decodeURIComponent, this takes an address that was cut short inside an escape.
  const decoded = new URLSearchParams(`id=${id.replace(/[+&]/g, encodeURIComponent)}`).get("id");
  return { page: page || "accounts", id: decoded, filter };
}
