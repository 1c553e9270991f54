// The address of a view is #view/part?query. As a fragment, it reaches no server's log.

/** Leaves out what is empty or false, and repeats a name for each value in a list. */
export function pairsOf(values) {
  return Object.entries(values).flatMap(([name, value]) =>
    [value]
      .flat()
      .filter((each) => each != null && each !== "" && each !== false)
      .map((each) => [name, each]),
  );
}

export function readAddress(hash = location.hash) {
  const [, path, search] = hash.match(/^#?([^?]*)\??(.*)$/s);
  const [view, part] = path.split("/");
  // A plus is a charge in a SMILES, never a space.
  return {
    view: view || "predict",
    part,
    query: new URLSearchParams(search.replaceAll("+", "%2B")),
  };
}

export function addressOf(path, values = {}) {
  const search = new URLSearchParams(pairsOf(values)).toString().replaceAll("+", "%20");
  return `#${path}${search && "?"}${search}`;
}

/** Records what is already shown. With `isStep`, Back returns to what was shown before. */
export function writeAddress(address, { isStep = false } = {}) {
  if (address !== location.hash) history[isStep ? "pushState" : "replaceState"](null, "", address);
}
