// The console: signs in, draws the frame, and shows the page that the address names.

import { h, show } from "../ui/dom.js";
import { ignoreStrayDrops, loading, problem } from "../ui/parts.js";
import { session, signIn, signOut } from "./api.js";
import { action } from "./forms.js";
import { frame } from "./frame.js";
import { heading } from "./layout.js";
import { addressOf, here, link, reload } from "./links.js";
import { PAGES } from "./pages.js";
import { signInPage } from "./views/sign-in.js";

let shown = null;
let visits = 0;

function enter() {
  shown = frame(() => leave());
  show(document.body, shown.element);
  visit();
}

function leave(reason) {
  signOut();
  shown = null;
  document.title = "Sign in · Counterfoil";
  show(document.body, signInPage(enter, reason));
  document.querySelector("input").focus();
}

async function visit() {
  if (!shown) return;
  const [{ main, markCurrent }, number, place] = [shown, ++visits, here()];
  markCurrent(place.page);
  show(main, loading());
  const content = await draw(place).catch((error) => failure(error, place));
  if (number !== visits || !shown) return;
  const title = show(main, content).querySelector("h1");
  document.title = `${title.textContent} · Counterfoil`;
  scrollTo(0, 0);
  title.focus({ preventScroll: true });
}

const pageNamed = (name) => PAGES.find((each) => each.name === name);

async function draw({ page: name, id, filter }) {
  const page = pageNamed(name);
  const view = id ? page?.one : page?.all;
  if (!view) throw Object.assign(new Error("the console has no such page"), { status: 404 });
  return view({ id, filter, above: link(name, null, page.title) });
}

function failure(error, place) {
  const list = pageNamed(place.page) ?? PAGES[0];
  const back = h("a", { class: "button", href: addressOf(list.name) }, `Go to ${list.title}`);
  if (error.status === 404) return [heading("Not found"), problem(error, back)];
  const previous = action("Go back", () => history.back());
  const retry = error.status === 400 ? previous : action("Try again", reload);
  return [heading("This page could not be loaded"), problem(error, retry)];
}

session.onRefused = leave;
addEventListener("hashchange", visit);
ignoreStrayDrops();
if (session.key) signIn(session.key).then(enter, leave);
else leave();
