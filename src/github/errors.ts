import { MalformedAnswer } from "./answers.js";

/** What GitHub asks for after a secondary limit that names no time. */
const defaultPauseMs = 60_000;

export class RateLimitError extends Error {
  override readonly name: string = "RateLimitError";
  readonly retryAt: number;

  constructor(
    /** Undefined if GitHub named no time. The caller should then wait longer each time. */
    readonly namedEnd: number | undefined,
    /** The limit on how fast comments are made leaves all other requests free. */
    readonly scope: "requests" | "comments" = "requests",
  ) {
    const retryAt = namedEnd ?? Date.now() + defaultPauseMs;
    super(`GitHub's rate limit is used up until ${new Date(retryAt).toISOString()}`);
    this.retryAt = retryAt;
  }
}

export function statusOf(error: unknown): number | undefined {
  const status = property(error, "status");
  return typeof status === "number" ? status : undefined;
}

/** A 4xx, which is unlikely to pass. Anything else is a fault, which may. */
export function isRefusal(error: unknown): boolean {
  return (statusOf(error) ?? 500) < 500;
}

/** The request's result, or undefined when GitHub refuses it with one of these statuses. */
export async function unlessRefused<T>(statuses: readonly number[], request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    // A token that is refused says nothing about what it was wanted for.
    const isForToken = String(property(property(error, "request"), "url")).endsWith("/access_tokens");
    if (statuses.includes(statusOf(error) ?? 0) && !isForToken) return undefined;
    throw error;
  }
}

/** For the repository's readers, who must not see the server's paths. */
export function describeFault(error: unknown): string {
  if (error instanceof RateLimitError) return "GitHub's rate limit was used up";
  if (error instanceof MalformedAnswer) return error.message;
  const status = statusOf(error);
  return status === undefined ? "bindwatch met a fault, which its log records" : `GitHub answered ${status}`;
}

/** The limit that a failed request has met, if any. */
export function rateLimitOf(error: unknown): RateLimitError | undefined {
  const status = statusOf(error);
  const message = String(property(error, "message"));
  if (status === 422 && /submitted too quickly/i.test(message)) return new RateLimitError(undefined, "comments");
  if (status !== 403 && status !== 429) return undefined;
  const headers = property(property(error, "response"), "headers");
  const now = Date.now();
  const retryAfter = Number(property(headers, "retry-after"));
  if (retryAfter >= 0) return new RateLimitError(now + retryAfter * 1000);
  const reset = Number(property(headers, "x-ratelimit-reset"));
  if (property(headers, "x-ratelimit-remaining") === "0" && reset > 0) {
    // The time is by GitHub's clock, which ours may not match.
    const theirNow = Date.parse(String(property(headers, "date"))) || now;
    return new RateLimitError(now + Math.max(reset * 1000 - theirNow, 1000));
  }
  return status === 429 || /rate limit|abuse detection/i.test(message) ? new RateLimitError(undefined) : undefined;
}

export function bodyOfRefusal(error: unknown): unknown {
  return property(property(error, "response"), "data");
}

function property(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}
