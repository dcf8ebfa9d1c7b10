// Requests to the service. Addresses are relative, so the page also works under a proxy's path.

const TYPE_PREFIX = "urn:cvgen:problem:";
// Someone else may cancel a job that this page shares.
const LOST_JOB = ["no-such-job", "cancelled"];
const MOST_RESTARTS = 3;

/** A refusal, from the service's problem document; `field` names the input at fault. */
export class Problem extends Error {
  constructor({ detail, type = "", field = null, can_simulate = false, estimated_seconds = null }) {
    super(detail);
    this.kind = type.replace(TYPE_PREFIX, "");
    this.field = field;
    // For one that is not tabulated: whether the server would simulate it, and in how long.
    this.canSimulate = can_simulate;
    this.seconds = estimated_seconds;
  }

  get untabulated() {
    return this.kind === "not-tabulated";
  }
}

export function pause(milliseconds, signal) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    setTimeout(resolve, milliseconds);
    signal.addEventListener("abort", () => reject(signal.reason), { once: true });
  });
}

async function send(address, init) {
  try {
    return await fetch(address, init);
  } catch {
    init.signal?.throwIfAborted();
    throw new Problem({ detail: "The server cannot be reached. Check the connection and try again." });
  }
}

async function problemOf(response) {
  const documented = response.headers.get("Content-Type")?.startsWith("application/problem+json");
  return new Problem(documented ? await response.json() : { detail: `The server answered ${response.status}.` });
}

/** The final response. A job is polled until it is done, and `progress` is told how far it is. */
async function request(path, query, { signal, progress }, init = {}) {
  for (let restarts = 0; ; restarts++) {
    let response = await send(`${path}?${new URLSearchParams(query)}`, { ...init, signal });
    while (response.status === 202) {
      const job = await response.json();
      progress(job);
      await pause(1000 * (Number(response.headers.get("Retry-After")) || 1), signal);
      response = await send(job.location, { signal });
    }
    if (response.ok) return response;
    const problem = await problemOf(response);
    if (!LOST_JOB.includes(problem.kind) || restarts === MOST_RESTARTS) throw problem;
  }
}

/** A job that has already gone needs no cancelling. */
export async function cancel({ job }) {
  const response = await send(`v1/jobs/${job}`, { method: "DELETE" });
  if (!response.ok && response.status !== 404) throw await problemOf(response);
}

export const get = (path, query, task) => request(path, query, task);

export const getJson = async (path, query, task) => (await get(path, query, task)).json();

export function post(path, query, body, task) {
  if (body instanceof FormData) return request(path, query, task, { method: "POST", body });
  const raw = body instanceof Blob;
  const headers = { "Content-Type": raw ? "application/octet-stream" : "application/json" };
  return request(path, query, task, { method: "POST", headers, body: raw ? body : JSON.stringify(body) });
}
