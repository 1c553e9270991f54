// The style sheets hold the colours of both themes. Plotly takes only resolved ones.

const dark = matchMedia("(prefers-color-scheme: dark)");

/** `name` is a custom property, such as --ink. */
export const colourOf = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(name).trim();

export const onThemeChange = (listener, signal) =>
  dark.addEventListener("change", listener, { signal });
