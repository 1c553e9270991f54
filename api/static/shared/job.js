// Follows a background job to its end.

import { asValue, get, post, Refusal } from "./api.js";
import { button, fill, h, row } from "./dom.js";
import { pause } from "./latest.js";

const POLL_MS = 400;

export const jobPath = (id) => `jobs/${encodeURIComponent(id)}`;

/** Shows progress in `place`. Gives the job when it is done, and raises any other end. */
export async function follow(id, kind, place, signal) {
  const bar = h("progress", { "aria-label": "Progress" });
  const stage = h("p", { class: "hint", role: "status" }, "Waiting");
  const say = (error) => (stage.textContent = error.message);
  const cancel = button("Cancel", () => post(`${jobPath(id)}/cancel`).catch(say));
  fill(place, h("div", { class: "card" }, row(bar, cancel), stage));
  for (; ; await pause(POLL_MS, signal)) {
    const job = await get(jobPath(id), {}, signal).catch(asValue);
    if (job instanceof Refusal) {
      if (job.status !== 503) throw job;
      say(job); // a job outlives an outage, so keep asking
    } else if (job.kind !== kind) {
      throw new Refusal({ message: `This job is not a ${kind}.` });
    } else if (job.status === "done") {
      return job;
    } else if (job.status === "failed" || job.status === "cancelled") {
      throw new Refusal(job.error ?? { message: `The ${kind} was cancelled.` });
    } else {
      if (job.progress > 0) bar.value = job.progress;
      stage.textContent = job.stage;
    }
  }
}
