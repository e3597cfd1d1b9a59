import type { ApiRequest, ApiResponse } from "./exchange.js";

// Ways in which GitHub misbehaves on one request. `StandIn.conditions` has those that last.

/** Answers in GitHub's place. `proceed` carries the request out. */
export type Fault = (request: ApiRequest, proceed: () => ApiResponse) => ApiResponse;

const refusal = (status: number, message: string, headers?: Record<string, string>): ApiResponse => ({
  status,
  headers,
  body: { message },
});

export const faults = {
  badGateway: () => refusal(502, "Server Error"),
  /** The request was carried out all the same. */
  lostAnswer(_request, proceed) {
    proceed();
    return refusal(502, "Server Error");
  },
  serverError: () => refusal(500, "Server Error"),
  /** The connection drops in the middle of the body. */
  droppedConnection: (_request, proceed) => ({ ...proceed(), cut: "connection" }),
  /** Half of the body arrives, as if it were all. */
  halfABody: (_request, proceed) => ({ ...proceed(), cut: "body" }),
  emptyBody: (_request, proceed) => ({ ...proceed(), body: undefined }),
  wrongShape(_request, proceed) {
    const answer = proceed();
    return answer.status < 300 ? { ...answer, body: { message: "Something went wrong" } } : answer;
  },
  /** From something between us and GitHub. */
  proxyPage: () => ({ status: 404, headers: { "content-type": "text/html" }, body: Buffer.from("<h1>Not Found</h1>") }),
  badCredentials: () => refusal(401, "Bad credentials"),
  submittedTooQuickly: () => ({
    status: 422,
    body: { message: "Validation Failed", errors: [{ code: "custom", message: "was submitted too quickly" }] },
  }),
  secondaryLimit: () => refusal(403, "You have exceeded a secondary rate limit", { "retry-after": "1" }),
  limitWithNoTime: () => refusal(403, "You have exceeded a secondary rate limit"),
  hourlyLimit() {
    const reset = String(Math.ceil(Date.now() / 1000));
    const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset, date: new Date().toUTCString() };
    return refusal(403, "API rate limit exceeded", headers);
  },
} satisfies Record<string, Fault>;

export type FaultName = keyof typeof faults;
