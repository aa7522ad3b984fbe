// Signing in with a key or a token.

import { h } from "../../ui/dom.js";
import { code, problem, quiet } from "../../ui/parts.js";
import { signIn } from "../api.js";
import { field, form, primary } from "../forms.js";

/** `reason` is the error that ended the session before. */
export function signInPage(onSignedIn, reason) {
  const key = field("API key", "key", {
    type: "password",
    required: true,
    long: true,
    placeholder: "cf_…",
  });
  const ended = reason && problem(reason);
  const submit = async (values) => {
    ended?.remove();
    await signIn(values.key.trim());
    onSignedIn();
  };
  return h(
    "main",
    { class: "door stack" },
    h("p", { class: "brand" }, "Counterfoil"),
    h(
      "div",
      { class: "card padded stack" },
      h(
        "div",
        {},
        h("h1", {}, "Sign in"),
        quiet(
          "You will see what your key may see. It is kept in this tab until you sign out or close it.",
        ),
      ),
      ended,
      form([key, primary("Sign in")], submit),
    ),
    quiet(
      "No key? Make one with ",
      code("counterfoil keys create"),
      ". Checking a receipt or a contract needs none: use the ",
      h("a", { href: "verifier" }, "verifier"),
      ".",
    ),
  );
}
