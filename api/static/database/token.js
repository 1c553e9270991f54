// The token that changes need. It is kept in memory only, so closing or reloading forgets it.

import { Refusal, request } from "../shared/api.js";
import { badge, button, fill, h, row } from "../shared/dom.js";
import { blame, clearErrors, field, form, input } from "../shared/fields.js";
import { latest } from "../shared/latest.js";

const HOW_TO_GET_ONE = "Paste a token. On the server, “gcpredict db token create NAME” makes one.";

let holder = null;

/** Gives the form, and `write`, which is `request` with the token. */
export function tokenBox(signal) {
  const checks = latest(signal);
  const secret = input("token", { type: "password", placeholder: "needed only for changes" });
  const element = form({ class: "token", "aria-label": "Access" }, unlock);
  const listeners = [];

  function render() {
    secret.value = "";
    fill(
      element,
      holder
        ? row(badge("ok", `Changes are logged as ${holder.actor}`), button("Lock", lock))
        : field("Token", secret, h("button", {}, "Unlock")),
    );
  }

  function lock() {
    holder = null;
    render();
    secret.focus();
  }

  function refuse({ message }) {
    clearErrors(element);
    blame(element, { field: "token", message });
  }

  function unlock() {
    const token = secret.value.trim();
    // No header can carry other characters.
    if (!/^[!-~]+$/.test(token)) return refuse({ message: HOW_TO_GET_ONE });
    checks.run(async (current) => {
      holder = { token, ...(await request("GET", "token", { token, signal: current })) };
      render();
      element.querySelector("button").focus();
      for (const listener of listeners) listener();
    }, refuse);
  }

  async function write(method, path, options) {
    try {
      if (holder) return await request(method, path, { ...options, token: holder.token });
      throw new Refusal({ message: HOW_TO_GET_ONE }, 401);
    } catch (error) {
      if (error.status !== 401) throw error;
      lock();
      refuse(error);
      throw new Refusal({ message: "This needs a token: unlock above. Nothing was changed." }, 401);
    }
  }

  render();
  return { element, write, onUnlock: (listener) => listeners.push(listener) };
}
