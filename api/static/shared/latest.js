// Of several tasks that would fill the same place, only the newest may.

import { Refusal } from "./api.js";

export const TYPING_PAUSE_MS = 300;

export function pause(milliseconds, signal) {
  return new Promise((resume) => setTimeout(resume, milliseconds)).then(() =>
    signal.throwIfAborted(),
  );
}

/** Each `run` aborts the one before. `lifetime`, a view's signal, aborts them all. */
export function latest(lifetime) {
  let current;
  const stop = () => current?.abort();
  lifetime?.addEventListener("abort", stop);

  async function run(task, onFailure) {
    stop();
    if (lifetime?.aborted) return;
    const { signal } = (current = new AbortController());
    try {
      await task(signal);
    } catch (error) {
      if (signal.aborted) return;
      onFailure(error);
      if (!(error instanceof Refusal)) reportError(error);
    }
  }

  return { run, stop };
}
