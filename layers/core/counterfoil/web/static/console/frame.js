// What stands around every page: the menu, and who is signed in.

import { h } from "../ui/dom.js";
import { label } from "../ui/words.js";
import { session } from "./api.js";
import { link } from "./links.js";
import { PAGES } from "./pages.js";

export function frame(onSignOut) {
  const { tenant, role, actor_id: actor } = session.me;
  const main = h("main", { class: "stack", tabindex: -1 });
  const links = new Map(PAGES.map(({ name, title }) => [name, link(name, null, title)]));
  const groups = [...new Set(PAGES.map((page) => page.group))].map((title) => {
    const own = PAGES.filter((page) => page.group === title).map(({ name }) => links.get(name));
    return h(
      "div",
      { role: "group", "aria-label": title },
      h("p", { "aria-hidden": "true" }, title),
      own,
    );
  });
  groups
    .at(-1)
    .append(h("a", { href: "verifier" }, "Verifier"), h("a", { href: "docs" }, "API reference"));

  const fold = (open) => toggle.setAttribute("aria-expanded", String(open));
  const toggle = h(
    "button",
    { class: "toggle", onclick: () => fold(toggle.ariaExpanded !== "true") },
    "Menu",
  );
  const side = h(
    "aside",
    {},
    h("a", { class: "brand", href: "#/accounts" }, "Counterfoil"),
    toggle,
    h("nav", { "aria-label": "Pages", onclick: () => fold(false) }, groups),
    h(
      "footer",
      {},
      h("strong", {}, tenant),
      h("p", { class: "quiet", title: actor }, label(role)),
      h("button", { onclick: onSignOut }, "Sign out"),
    ),
  );
  const skip = h("button", { class: "skip", onclick: () => main.focus() }, "Skip to the page");

  function markCurrent(current) {
    fold(false);
    for (const [name, element] of links) element.ariaCurrent = name === current ? "page" : null;
  }

  return { element: h("div", { class: "frame" }, skip, side, main), main, markCurrent };
}
