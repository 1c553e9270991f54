// A dialog to draw a structure in. JSME runs in a frame, since it needs a laxer policy than the page.

import { button, fill, h, hint, notice, row } from "../shared/dom.js";

const MISSING =
  'Drawing needs the editor extra: on the server, run pip install ".[editor]" in the gcpredict checkout.';

/** Starts from `smiles`, if any, and calls `onDrawn` with the SMILES of what is accepted. */
export async function openEditor(smiles, onDrawn) {
  let editor;
  const place = h("div", { class: "canvas" }, hint("Loading the editor…"));
  const remark = h("span", { class: "hint", role: "status" });
  const use = button("Use this structure", accept, { class: "primary", disabled: true });
  const dialog = h(
    "dialog",
    { class: "editor", "aria-label": "Draw a structure", onclose: () => dialog.remove() },
    place,
    row(
      use,
      button("Cancel", () => dialog.close()),
      remark,
    ),
  );

  function accept() {
    const drawn = editor.smiles();
    if (!drawn) return (remark.textContent = "Nothing is drawn yet.");
    dialog.close();
    onDrawn(drawn);
  }

  function start({ detail }) {
    editor = detail;
    if (smiles) editor.readGenericMolecularInput(smiles);
    use.disabled = false;
  }

  document.querySelector("main").append(dialog);
  dialog.showModal();
  const script = await fetch("static/editor/jsme/jsme.nocache.js").catch(() => null);
  if (!script?.ok) {
    return fill(place, notice("warning", script ? MISSING : "The service cannot be reached."));
  }
  const src = "static/editor/frame.html";
  fill(place, h("iframe", { src, title: "Structure editor", oneditorready: start }));
}
