import { InputError } from "../errors.js";
import { formatBytes, limits } from "../limits.js";
import { fetchWithProxy, type HttpResponse } from "../network.js";
import { errorCode } from "../trees/disk.js";

const maxRedirects = 5;

async function bodyOf(response: HttpResponse, host: string): Promise<Uint8Array> {
  const tooLarge = new InputError(`${host} sends more than the limit of ${formatBytes(limits.archiveBytes)}`);
  if (Number(response.headers.get("content-length")) > limits.archiveBytes) throw tooLarge;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > limits.archiveBytes) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Downloads from a fixed set of origins, and from no other whatever they redirect to. */
export class Downloader {
  /** Once a host has failed to answer, asking it for each further dependency would only multiply the wait. */
  #outage: InputError | undefined;

  constructor(private readonly origins: readonly string[]) {}

  /** The content, or the foreign URL that a redirect names. */
  async get(start: URL): Promise<Uint8Array | URL> {
    if (this.#outage) throw this.#outage;
    const done = new AbortController();
    const timer = setTimeout(() => done.abort(), limits.downloadSeconds * 1000);
    let url = start;
    try {
      for (let redirects = 0; redirects <= maxRedirects; redirects++) {
        if (!this.origins.includes(url.origin)) return url;
        const response = await fetchWithProxy(url, { redirect: "manual", signal: done.signal });
        if (response.ok) return await bodyOf(response, url.host);
        const location = response.status < 400 ? response.headers.get("location") : null;
        if (location === null || !URL.canParse(location, url.href)) {
          throw new InputError(
            `${url.host} ${response.status === 404 ? "does not have it" : `answered ${response.status}`}`,
          );
        }
        url = new URL(location, url);
      }
      throw new InputError(`${start.host} redirects too often`);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const late = `no answer within ${limits.downloadSeconds} s`;
      const cause = done.signal.aborted ? late : errorCode(error instanceof Error ? error.cause : undefined);
      this.#outage = new InputError(`${url.host} could not be reached${cause ? ` (${cause})` : ""}`);
      throw this.#outage;
    } finally {
      clearTimeout(timer);
      done.abort();
    }
  }
}

export function foreignRedirect(url: URL): InputError {
  return new InputError(
    `its download is on ${url.host || "another host"}, which is not the configured GitHub or registry`,
  );
}
