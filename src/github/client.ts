import { setTimeout as sleep } from "node:timers/promises";
import { Octokit } from "@octokit/rest";

/** Later versions drop `merge_commit_sha`, by which we find the test merge. */
const apiVersion = "2022-11-28";
const readAttempts = 3;
const downloadTimeoutMs = 300_000;
/** What GitHub asks for after a secondary limit that names no time. */
const defaultPauseMs = 60_000;

export interface RepositoryName {
  readonly owner: string;
  readonly repo: string;
}

/** A repository, and the client that may read it. */
export interface Repository {
  readonly octokit: Octokit;
  readonly name: RepositoryName;
  /** Its page, such as `https://github.com/dlang/dub`. */
  readonly url: string;
}

export class RateLimitError extends Error {
  override readonly name: string = "RateLimitError";

  constructor(readonly retryAt: number) {
    super(`GitHub's rate limit is used up until ${new Date(retryAt).toISOString()}`);
  }
}

export interface ClientOptions {
  readonly baseUrl: string;
  /** Asked before each request, because an App's tokens expire. */
  readonly token?: () => Promise<string>;
  readonly signal?: AbortSignal;
  /** The wait before a failed read is repeated; it doubles. */
  readonly retryDelayMs?: number;
  /** For one request that is not a download. */
  readonly timeoutMs?: number;
  /** Told each answer's status, or 0 when there was none. */
  readonly onResponse?: (status: number) => void;
}

/**
 * A client that repeats failed reads and throws `RateLimitError` when told to wait.
 * It never repeats a write: one that got a 502 may have been carried out, so the caller must look first.
 */
export function createClient(options: ClientOptions): Octokit {
  const { baseUrl, token, signal, retryDelayMs = 500, timeoutMs = 60_000, onResponse } = options;
  const quiet = (): void => {};
  const log = { debug: quiet, info: quiet, warn: quiet, error: quiet };
  const octokit = new Octokit({ baseUrl, userAgent: "bindwatch", log });

  octokit.hook.wrap("request", async (request, endpoint) => {
    const isDownload = endpoint.request?.parseSuccessResponseBody === false;
    endpoint.headers["x-github-api-version"] = apiVersion;
    for (let attempt = 1; ; attempt++) {
      signal?.throwIfAborted();
      // Not `AbortSignal.timeout`, which Node 20 may collect unfired once it is inside `AbortSignal.any`.
      const timeout = new AbortController();
      const giveUp = (): void => timeout.abort(new Error("GitHub did not answer in time"));
      const timer = setTimeout(giveUp, isDownload ? downloadTimeoutMs : timeoutMs).unref();
      try {
        if (token) endpoint.headers.authorization = `Bearer ${await token()}`;
        const signals = signal ? [signal, timeout.signal] : [timeout.signal];
        endpoint.request = { ...endpoint.request, signal: AbortSignal.any(signals) };
        const response = await request(endpoint);
        onResponse?.(response.status);
        return response;
      } catch (error) {
        if (error instanceof RateLimitError) throw error;
        signal?.throwIfAborted();
        const status = statusOf(error);
        onResponse?.(status ?? 0);
        const retryAt = rateLimitEnd(error);
        if (retryAt !== undefined) throw new RateLimitError(retryAt);
        if (endpoint.method !== "GET" || (status ?? 500) < 500 || attempt === readAttempts) throw error;
        await sleep(retryDelayMs * 2 ** (attempt - 1), undefined, { signal });
      } finally {
        // A download's body is still to come.
        if (!isDownload) clearTimeout(timer);
      }
    }
  });
  return octokit;
}

export function statusOf(error: unknown): number | undefined {
  const status = property(error, "status");
  return typeof status === "number" ? status : undefined;
}

/** The request's result, or undefined when GitHub refuses it with one of these statuses. */
export async function unlessRefused<T>(statuses: readonly number[], request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (statuses.includes(statusOf(error) ?? 0)) return undefined;
    throw error;
  }
}

function rateLimitEnd(error: unknown): number | undefined {
  const status = statusOf(error);
  if (status !== 403 && status !== 429) return undefined;
  const headers = property(property(error, "response"), "headers");
  const retryAfter = Number(property(headers, "retry-after"));
  if (retryAfter >= 0) return Date.now() + retryAfter * 1000;
  const reset = Number(property(headers, "x-ratelimit-reset"));
  if (property(headers, "x-ratelimit-remaining") === "0" && reset > 0) return Math.max(reset * 1000, Date.now() + 1000);
  const saysSo = status === 429 || /rate limit/i.test(String(property(error, "message")));
  return saysSo ? Date.now() + defaultPauseMs : undefined;
}

function property(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}
