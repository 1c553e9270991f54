// Calls the service. Addresses are relative, so the page also works under a proxy's prefix.

import { pairsOf } from "./address.js";

const PATIENCE_MS = 3000;

/** The service's error shape. The page raises its own refusals in it too. */
export class Refusal extends Error {
  constructor(
    { message, code = "invalid_request", field = null, choices = [], refused = null, rows = [] },
    status = 422,
  ) {
    super(message);
    Object.assign(this, { code, field, choices, refused, rows, status });
  }
}

/** Never returns once `signal` is aborted, so a late answer cannot be shown. */
export async function request(method, path, options = {}) {
  const { query = {}, json, form, token, signal, wording } = options;
  const headers = {};
  let body;
  if (token) headers.Authorization = `Bearer ${token}`;
  if (wording) headers["Gcpredict-Wording"] = new URLSearchParams(wording).toString();
  if (json) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(json);
  } else if (form) {
    body = new FormData();
    for (const [name, value] of pairsOf(form)) body.append(name, value);
  }
  const search = new URLSearchParams(pairsOf(query)).toString();
  const address = `v1/${path}${search && "?"}${search}`;
  const response = await fetch(address, { method, headers, body, signal }).catch(() => null);
  const content = await response?.json().catch(() => null);
  signal?.throwIfAborted();
  if (response?.ok && (content || response.status === 204)) return content;
  if (content?.error?.message) throw new Refusal(content.error, response.status);
  const message = response
    ? `The service gave no usable answer (HTTP ${response.status}).`
    : "The service cannot be reached. Is gcpredict serve still running?";
  throw new Refusal({ code: "unreachable", message }, 503);
}

export const get = (path, query, signal) => request("GET", path, { query, signal });

/** For what a prediction can do without, so that a locked database does not hold it up. */
export function getIfSoon(path, query, signal) {
  const limit = AbortSignal.timeout(PATIENCE_MS);
  return get(path, query, AbortSignal.any([signal, limit])).catch((error) => {
    if (signal.aborted || !limit.aborted) throw error;
    throw new Refusal({ code: "database_unavailable", message: "The database is slow." }, 503);
  });
}

export const post = (path, json, signal, wording) =>
  request("POST", path, { json, signal, wording });

/** For `.catch`: gives a refusal as a value, and lets everything else through. */
export function asValue(error) {
  if (error instanceof Refusal) return error;
  throw error;
}
