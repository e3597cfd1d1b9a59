import type { z } from "zod";
import type { Repository } from "./repository.js";

export interface ApiRequest {
  readonly method: string;
  readonly url: URL;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly body: unknown;
}

export interface ApiResponse {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  /** Sent as JSON, unless it is a buffer. */
  readonly body?: unknown;
  /** Only half of the body is sent, and then the connection drops or the body ends. */
  readonly cut?: "connection" | "body";
}

export type Permissions = Readonly<Record<string, "read" | "write">>;

export interface Token {
  readonly login: string;
  readonly appId: number;
  /** Until then, GitHub does not know it. */
  readonly knownFrom: number;
  readonly permissions: Permissions;
  /** The repositories that it was issued for. It may also read any that is public. */
  readonly covers: (repository: Repository) => boolean;
}

export interface RepositoryCall {
  readonly request: ApiRequest;
  readonly repository: Repository;
  readonly token: Token;
  /** What the route's pattern captured. */
  readonly parameter: string;
}

export interface RepositoryRoute {
  /** Matches the method and what follows `/repos/OWNER/NAME`. */
  readonly pattern: RegExp;
  readonly permission: string;
  readonly answer: (call: RepositoryCall) => ApiResponse;
}

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal(404, "Not Found");
  return value;
}

export function validated<T>(schema: z.ZodType<T>, { body }: ApiRequest): T {
  const { data, error } = schema.safeParse(body);
  if (error)
    throw new Refusal(422, `Validation Failed: ${error.issues[0]?.path.join(".")}: ${error.issues[0]?.message}`);
  return data;
}

export function page<T>({ url }: ApiRequest, items: readonly T[], wrap = (slice: T[]): unknown => slice): ApiResponse {
  const size = Math.min(Number(url.searchParams.get("per_page") ?? 30), 100);
  // Webhook deliveries are paged by an opaque cursor instead of a number.
  const parameter = url.pathname.endsWith("/deliveries") ? "cursor" : "page";
  const number = Number(url.searchParams.get(parameter) ?? 1);
  const next = new URL(url);
  next.searchParams.set(parameter, String(number + 1));
  const headers: Record<string, string> = number * size < items.length ? { link: `<${next}>; rel="next"` } : {};
  return { status: 200, headers, body: wrap(items.slice((number - 1) * size, number * size)) };
}
