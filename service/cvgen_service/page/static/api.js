// Requests to the service. Addresses are relative, so the page also works under a proxy's path.

/** A refusal, from the service's problem document; `field` names the input at fault. */
export class Problem extends Error {
  constructor({ detail, field = null }) {
    super(detail);
    this.field = field;
  }

  /** Whether a simulation would have answered. */
  get untabulated() {
    return this.message.includes("is not tabulated");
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
    init.signal.throwIfAborted();
    throw new Problem({ detail: "The server cannot be reached. Check the connection and try again." });
  }
}

/** The final response. A job is polled until it is done, and `progress` is told how far it is. */
async function request(path, query, { signal, progress }, init = {}) {
  let response = await send(`${path}?${new URLSearchParams(query)}`, { ...init, signal });
  while (response.status === 202) {
    const job = await response.json();
    progress(job);
    await pause(1000 * (Number(response.headers.get("Retry-After")) || 1), signal);
    response = await send(job.location, { signal });
  }
  if (response.ok) return response;
  const documented = response.headers.get("Content-Type")?.startsWith("application/problem+json");
  throw new Problem(documented ? await response.json() : { detail: `The server answered ${response.status}.` });
}

export const get = (path, query, task) => request(path, query, task);

export const getJson = async (path, query, task) => (await get(path, query, task)).json();

export function post(path, query, body, task) {
  const raw = body instanceof Blob;
  const headers = { "Content-Type": raw ? "application/octet-stream" : "application/json" };
  return request(path, query, task, { method: "POST", headers, body: raw ? body : JSON.stringify(body) });
}
