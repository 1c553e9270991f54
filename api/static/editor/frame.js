// Starts JSME, which calls this name when it has loaded, and hands it to the page around the frame.

window.jsmeOnLoad = () => {
  const options = "noquery,noreaction,noexportInChI,noexportInChIkey,nosearchInChIkey";
  const size = () => [`${innerWidth}px`, `${innerHeight}px`];
  const editor = new JSApplet.JSME("editor", ...size(), { options });
  addEventListener("resize", () => editor.setSize(...size()));
  frameElement.dispatchEvent(new CustomEvent("editorready", { detail: editor }));
};
