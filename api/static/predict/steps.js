// Keeps the address in step with the question, so that Back returns to the previous compound.

import { writeAddress } from "../shared/address.js";

// An answer that was typed past sooner was only on the way to another.
const READING_MS = 1500;

export function addressKeeper() {
  let shown = { isKept: false };
  let timer;

  /** Another state or method changes the address in place, and so does a half-typed compound. */
  function write(address, { compounds }) {
    const subject = JSON.stringify(compounds.map(({ smiles }) => smiles));
    const isNew = subject !== shown.subject;
    writeAddress(address, { isStep: isNew && shown.isKept });
    if (isNew) shown = { subject, isKept: false };
  }

  /** The compounds were understood. Unless they are still being typed, Back will return to them. */
  function keep(isTyping) {
    const current = shown;
    if (isTyping) timer = setTimeout(() => (current.isKept = true), READING_MS);
    else current.isKept = true;
  }

  return { write, keep, moveOn: () => clearTimeout(timer) };
}
