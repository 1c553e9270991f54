// Predict: a question on the left, and its answers and plots on the right.

import { asValue, Refusal } from "../shared/api.js";
import { fill, h, hint, notice, stack } from "../shared/dom.js";
import { blame, clearErrors } from "../shared/fields.js";
import { latest, pause, TYPING_PAUSE_MS } from "../shared/latest.js";
import { onThemeChange } from "../shared/theme.js";
import { answersTo, errorsOf, isMetal } from "./answers.js";
import { answerCard } from "./cards.js";
import { comparisonCard } from "./comparison.js";
import { exampleLinks } from "./examples.js";
import { figure } from "./figure.js";
import { foldedPart } from "./folded.js";
import { liesOn, measurementsOf } from "./measured.js";
import { ordinateOf } from "./ordinates.js";
import { addressOfQuestion, questionForm } from "./question.js";
import { addressKeeper } from "./steps.js";
import { curveOf, sweepsFor } from "./sweeps.js";

async function figuresFor(liquids, question, signal) {
  const asked = new Map();
  let failure;

  /** Several plots share one liquid's measurements. */
  async function stored(liquid, ordinate) {
    const key = `${liquid.colour} ${ordinate.name}`;
    if (!asked.has(key)) asked.set(key, measurementsOf(liquid, ordinate, signal).catch(asValue));
    const points = await asked.get(key);
    if (points instanceof Refusal) failure = points;
    return points instanceof Refusal ? [] : points;
  }

  async function curve(sweep, liquid) {
    const ordinate = ordinateOf(sweep, question);
    const [points, found] = await Promise.all([
      stored(liquid, ordinate),
      curveOf(liquid, sweep, ordinate, question, signal),
    ]);
    const measured = points.filter((point) => liesOn(found, sweep, point));
    return { ...found, measured, stored: points.length };
  }

  const figures = sweepsFor(liquids, question).map(async (sweep) =>
    figure(sweep, await Promise.all(liquids.map((liquid) => curve(sweep, liquid))), question),
  );
  return { figures: await Promise.all(figures), failure };
}

export function predictView(context) {
  const answers = h("div", { class: "answers" });
  const plots = h("div", { class: "plots" });
  const results = h("div", { class: "results" }, answers, plots);
  const unfolded = {};
  const address = addressKeeper();
  const announcement = h("p", { class: "unseen", role: "status" });
  const updates = latest(context.signal);
  const form = questionForm(context, {
    onChange: () => update(TYPING_PAUSE_MS),
    onSubmit: () => update(0),
  });

  function show(place, ...children) {
    fill(place, children);
    place.ariaBusy = null;
  }

  function showAnswers(found, question, signal) {
    const { liquids, compounds } = found;
    for (const error of errorsOf(found)) blame(form.element, error);
    if (liquids.some(({ row }) => isMetal(row))) form.showMethod();
    form.learn(compounds);
    const isComparison = liquids.length > 1;
    // With a further property, the table needs the whole width.
    results.classList.toggle("compared", isComparison && !question.plotted);
    const folded = foldedPart(found, question, unfolded, signal);
    const card = isComparison
      ? comparisonCard(liquids, question, folded)
      : answerCard(liquids[0], compounds, question, folded);
    show(answers, card);
    announcement.textContent = [...card.querySelectorAll(".density, td.value, .notice strong")]
      .map((each) => each.textContent)
      .join(". ");
    document.title = `${liquids.map(({ name }) => name).join(", ")} · gcpredict`;
  }

  async function showPlots(liquids, question, signal) {
    if (!liquids.length) return show(plots);
    const { figures, failure } = await figuresFor(liquids, question, signal);
    signal.throwIfAborted();
    const warning =
      failure && notice("warning", `Stored measurements are not shown. ${failure.message}`);
    show(
      plots,
      figures.map(({ element }) => element),
      warning,
    );
    for (const { plot } of figures) await plot(signal);
  }

  function fail(error) {
    blame(form.element, error);
    show(
      answers,
      h("div", { class: "card empty" }, hint("There is no answer yet: the form says why.")),
    );
    show(plots);
  }

  function update(delayMs) {
    // At once, so that no number is ever seen beside an input that did not give it.
    answers.ariaBusy = plots.ariaBusy = "true";
    announcement.textContent = "";
    clearErrors(form.element);
    address.moveOn();
    updates.run(async (signal) => {
      await pause(delayMs, signal);
      const question = form.read();
      address.write(addressOfQuestion(question), question);
      const found = await answersTo(question, signal);
      signal.throwIfAborted();
      showAnswers(found, question, signal);
      if (found.compounds.every(({ row }) => row)) address.keep(delayMs > 0);
      await showPlots(
        found.liquids.filter(({ row }) => row?.canonical_smiles),
        question,
        signal,
      );
    }, fail);
  }

  onThemeChange(() => update(0), context.signal);
  update(0);
  return stack(
    exampleLinks(),
    h("div", { class: "workspace predict" }, form.element, results),
    announcement,
  );
}
