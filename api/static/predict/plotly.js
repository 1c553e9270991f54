// Loads Plotly when the first plot is wanted, since it is far larger than the rest of the page.

import { Refusal } from "../shared/api.js";
import { h } from "../shared/dom.js";
import { colourOf } from "../shared/theme.js";
import { plain } from "./traces.js";

// Its tool bar would offer to upload the chart to another site.
const CONFIG = { displayModeBar: false, showSendToCloud: false, responsive: true };
const LOGARITHMIC = { type: "log", exponentformat: "power", minorloglabels: "complete" };
let loading;

function load() {
  loading ??= new Promise((resolve, reject) => {
    const onerror = () => {
      loading = null;
      reject(
        new Refusal({
          message: "The plotting library did not load. The table below has the values.",
        }),
      );
    };
    document.head.append(
      h("script", { src: "static/plotly.min.js", onload: () => resolve(window.Plotly), onerror }),
    );
  });
  return loading;
}

const axis = (text) => ({
  title: { text: plain(text), standoff: 8 },
  automargin: true,
  fixedrange: true, // so that a finger on the plot still scrolls the page
  zeroline: false,
  showline: true,
  linecolor: colourOf("--edge"),
  gridcolor: colourOf("--line"),
  exponentformat: "none",
});

/** The plot lasts until `signal` is aborted. */
export async function draw(place, { traces, shapes, xTitle, yTitle, isLogarithmic }, signal) {
  const Plotly = await load();
  signal.throwIfAborted();
  const layout = {
    xaxis: axis(xTitle),
    yaxis: { ...axis(yTitle), ...(isLogarithmic && LOGARITHMIC) },
    shapes,
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    showlegend: false,
    dragmode: false,
    hovermode: "closest",
    margin: { t: 8, r: 12, b: 44, l: 56 },
    font: { family: getComputedStyle(place).fontFamily, size: 12, color: colourOf("--muted") },
  };
  const drawn = Plotly.newPlot(place, traces, layout, CONFIG);
  signal.addEventListener("abort", () => drawn.then(() => Plotly.purge(place)));
  await drawn;
}
