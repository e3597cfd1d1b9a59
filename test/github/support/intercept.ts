import nock from "nock";
import { expect, onTestFinished } from "vitest";
import { shapeOfAnswer } from "../../../src/github/answers.js";
import type { StandIn } from "../../../tools/stand-in/github.js";
import { encodeResponse } from "../../../tools/stand-in/serve.js";
import { requestFaults, responseFaults } from "./openapi.js";

export const apiUrl = "https://api.github.com";

/**
 * Answers api.github.com from the stand-in until the test ends, and shuts off all else but loopback.
 * The test fails if any exchange departed from GitHub's OpenAPI description.
 */
export function intercept(github: StandIn): void {
  const faults = new Set<string>();
  nock.disableNetConnect();
  nock.enableNetConnect("127.0.0.1");
  const scope = nock(apiUrl).persist();
  for (const method of ["GET", "POST", "PATCH", "PUT", "DELETE"]) {
    scope.intercept(/.*/, method).reply(async function (path, body) {
      const { headers } = this.req;
      const request = { method, url: new URL(path, apiUrl), headers, body: body === "" ? undefined : body };
      const [status, content, answerHeaders] = encodeResponse(await github.handle(request));
      if (!path.startsWith("/codeload/")) {
        const answer = typeof content === "string" && content !== "" ? JSON.parse(content) : undefined;
        for (const fault of [...requestFaults(request), ...responseFaults(request, status, answer)]) faults.add(fault);
        if (method === "GET" && !/tarball|blobs/.test(path) && !shapeOfAnswer(method, request.url.href)) {
          faults.add(`the answer to ${path} is not checked`);
        }
        if (headers["x-github-api-version"] !== "2022-11-28") faults.add(`${method} ${path} names no API version`);
      }
      return [status, content, answerHeaders];
    });
  }
  onTestFinished(() => {
    nock.cleanAll();
    expect([...faults]).toEqual([]);
  });
}
