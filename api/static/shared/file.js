// A place to drop or choose a file.

import { h } from "./dom.js";
import { blame, clearErrors, field } from "./fields.js";
import { significant, whole } from "./format.js";
import { latest } from "./latest.js";

const size = (bytes) =>
  bytes < 1e5 ? `${whole(bytes)} bytes` : `${significant(bytes / 2 ** 20, 3)} MiB`;

/** `onChange` is told when `file()` changes. That is null until a usable one is chosen. */
export function fileField({ label, kinds, about, signal, onChange }) {
  const chooser = h("input", {
    type: "file",
    name: "file",
    class: "unseen",
    onchange: () => take(chooser.files),
  });
  const name = h("strong", {}, "Drop a file here, or choose one");
  const detail = h("span", { class: "hint" }, kinds);
  const target = h("div", { class: "drop", onclick: () => chooser.click() }, name, detail);
  const element = field(label, chooser, target);
  const reads = latest(signal);
  let file = null;

  function take([chosen, ...others]) {
    if (!chosen) return;
    const refuse = (message) => blame(element.parentElement, { field: "file", message });
    const limit = about.limits.max_upload_bytes;
    file = null;
    reads.stop();
    chooser.value = ""; // so that the same file can be chosen again after an edit
    name.textContent = chosen.name;
    detail.textContent = `${size(chosen.size)}. Click to replace it.`;
    clearErrors(element);
    onChange();
    if (others.length) return refuse("Drop one file at a time.");
    if (chosen.size > limit)
      return refuse(`The file is over this service's limit of ${size(limit)}.`);
    reads.run(
      async (current) => {
        // A copy, so that what is sent is what was previewed even if the file is saved again.
        const content = await chosen.arrayBuffer();
        current.throwIfAborted();
        file = new File([content], chosen.name);
        onChange();
      },
      () => refuse("The file cannot be read. Is it a folder?"),
    );
  }

  target.addEventListener("dragover", () => target.classList.add("over"));
  target.addEventListener("dragleave", () => target.classList.remove("over"));
  target.addEventListener("drop", (event) => {
    target.classList.remove("over");
    if (!chooser.matches(":disabled")) take(event.dataTransfer.files);
  });
  return { element, file: () => file, take };
}
