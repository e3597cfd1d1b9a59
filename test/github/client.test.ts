import { expect, it, onTestFinished } from "vitest";
import { createClient } from "../../src/github/client.js";
import { listen, portOf } from "../../src/server/http.js";

async function clientOf(listener) {
  const server = await listen(listener, "127.0.0.1", 0);
  onTestFinished(() => void server.close().closeAllConnections());
  return createClient({ baseUrl: `http://127.0.0.1:${portOf(server)}`, retryDelayMs: 1, timeoutMs: 500 });
}

it("gives up on a request that hangs, and repeats it only if it is a read", async () => {
  const seen = [];
  const client = await clientOf(({ method }, response) => {
    if (seen.includes(method)) response.end("answer");
    seen.push(method);
  });
  const [read, write] = await Promise.allSettled([client.request("GET /"), client.request("POST /")]);
  expect(read).toMatchObject({ value: { status: 200 } });
  expect(write).toMatchObject({ reason: { message: "GitHub did not answer in time" } });
});

it("pauses for a minute after a secondary rate limit that names no time", async () => {
  const client = await clientOf((_request, response) => {
    response.writeHead(403, { "content-type": "application/json" });
    response.end('{"message":"You have exceeded a secondary rate limit"}');
  });
  const started = Date.now();
  const error = await client.request("GET /").catch((error) => error);
  expect(error.retryAt).toBeGreaterThanOrEqual(started + 60_000);
});
