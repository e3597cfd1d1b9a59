import { setTimeout as sleep } from "node:timers/promises";
import { createAppAuth } from "@octokit/auth-app";
import { Octokit } from "@octokit/rest";
import { fetchWithProxy } from "../network.js";
import { MalformedAnswer, refusalShape, shapeOfAnswer } from "./answers.js";
import { bodyOfRefusal, isRefusal, rateLimitOf, statusOf } from "./errors.js";

/** Later versions drop `merge_commit_sha`, by which we find the test merge. */
const apiVersion = "2022-11-28";
const readAttempts = 3;
const downloadTimeoutMs = 300_000;
/** What a replica that has not heard of a token may answer. */
const unknownTokenStatuses = [401, 403, 404];
const longestLagPauseMs = 2000;
export const defaultTokenLagMs = 8000;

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

export interface Token {
  readonly value: string;
  /** A new token takes seconds to reach all of GitHub. Until this time, a refusal may mean only that. */
  readonly settlesAt: number;
}

export interface ClientOptions {
  readonly baseUrl: string;
  /** Asked before each request, because an App's tokens expire. */
  readonly token?: () => Promise<Token>;
  /** To act as the App itself. Octokit's plugin signs each request, by GitHub's clock if ours is wrong. */
  readonly app?: { readonly appId: number; readonly privateKey: string };
  readonly signal?: AbortSignal;
  /** The wait before a request is repeated; it doubles. */
  readonly retryDelayMs?: number;
  /** For one request that is not a download. */
  readonly timeoutMs?: number;
  /** Told each answer's status, or 0 when there was none, and what was wrong with it. */
  readonly onResponse?: (status: number, error?: unknown) => void;
}

/**
 * A client that checks each answer, repeats failed reads and throws `RateLimitError` when told to wait.
 * It never repeats a write that may have been carried out, as one that got a 502: the caller must look first.
 * Octokit's plugins for retries and throttling would, and they wait in place, holding a worker for up to an hour.
 */
export function createClient(options: ClientOptions): Octokit {
  const { baseUrl, token, app, signal, retryDelayMs = 500, timeoutMs = 60_000, onResponse } = options;
  const quiet = (): void => {};
  const octokit = new Octokit({
    baseUrl,
    userAgent: "bindwatch",
    log: { debug: quiet, info: quiet, warn: quiet, error: quiet },
    request: { fetch: fetchWithProxy },
    ...(app && { authStrategy: createAppAuth, auth: app }),
  });

  octokit.hook.wrap("request", async (request, endpoint) => {
    const isDownload = endpoint.request?.parseSuccessResponseBody === false;
    const shape = isDownload ? undefined : shapeOfAnswer(endpoint.method, octokit.request.endpoint(endpoint).url);
    const isRepeatable = endpoint.method === "GET" || endpoint.url.endsWith("/access_tokens");
    endpoint.headers["x-github-api-version"] = apiVersion;
    for (let faults = 0, lags = 0; ; ) {
      signal?.throwIfAborted();
      const credential = await token?.();
      if (credential) endpoint.headers.authorization = `Bearer ${credential.value}`;
      const lagMs = (credential?.settlesAt ?? 0) - Date.now();
      // Not `AbortSignal.timeout`, which Node 20 may collect unfired once it is inside `AbortSignal.any`.
      const timeout = new AbortController();
      const giveUp = (): void => timeout.abort(new Error("GitHub did not answer in time"));
      const timer = setTimeout(giveUp, isDownload ? downloadTimeoutMs : timeoutMs).unref();
      try {
        const signals = signal ? [signal, timeout.signal] : [timeout.signal];
        endpoint.request = { ...endpoint.request, signal: AbortSignal.any(signals) };
        const response = await request(endpoint);
        if (shape && !shape.safeParse(response.data).success) throw new MalformedAnswer();
        onResponse?.(response.status);
        return response;
      } catch (failure) {
        clearTimeout(timer);
        signal?.throwIfAborted();
        onResponse?.(statusOf(failure) ?? 0, failure);
        const limit = rateLimitOf(failure);
        if (limit) throw limit;
        // The host that serves tarballs refuses in plain text.
        const error = isDoubtful(failure) && !endpoint.url.includes("/tarball/") ? new MalformedAnswer() : failure;
        if (lagMs > 0 && unknownTokenStatuses.includes(statusOf(error) ?? 0)) {
          await sleep(Math.min(retryDelayMs * 2 ** lags++, longestLagPauseMs, lagMs), undefined, { signal });
        } else {
          if (!isRepeatable || isRefusal(error) || ++faults === readAttempts) throw error;
          await sleep(retryDelayMs * 2 ** (faults - 1), undefined, { signal });
        }
      } finally {
        // A download's body is still to come.
        if (!isDownload) clearTimeout(timer);
      }
    }
  });
  return octokit;
}

/**
 * A refusal without GitHub's reason may be a rate limit that was cut off, or a proxy's page; and Octokit's paginator
 * takes a 409 for an empty list.
 */
function isDoubtful(error: unknown): boolean {
  return isRefusal(error) && (statusOf(error) === 409 || !refusalShape.safeParse(bodyOfRefusal(error)).success);
}
