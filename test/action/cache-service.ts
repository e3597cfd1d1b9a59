import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { closeServer, listen, portOf } from "../../src/server/http.js";

/** The Actions cache as GitHub Enterprise Server offers it, which is what the toolkit speaks to any other host. */
export async function serveCache() {
  const entries = [];
  const service = { entries, requests: 0, isDown: false, variables: {} };

  function answer(method, url, body) {
    const entry = entries[Number(url.pathname.split("/").at(-1)) - 1];
    if (service.isDown) return [400, {}];
    if (method === "GET" && entry) return [200, entry.archive];
    if (method === "GET") {
      const [keys, version] = [url.searchParams.get("keys").split(","), url.searchParams.get("version")];
      const index = entries.findLastIndex((it) => it.version === version && keys.some((key) => it.key.startsWith(key)));
      const archiveLocation = `${url.origin}/archives/${index + 1}`;
      return index < 0 ? [204, ""] : [200, { cacheKey: entries[index].key, archiveLocation }];
    }
    if (method === "PATCH") entry.archive = body;
    return entry ? [204, ""] : [201, { cacheId: entries.push(JSON.parse(body)) }];
  }

  const listener = async (request, response) => {
    service.requests++;
    const url = new URL(request.url, `http://${request.headers.host}`);
    const [status, body] = answer(request.method, url, await buffer(request));
    response.writeHead(status).end(typeof body === "string" || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  };
  const server = await listen(listener, "127.0.0.1", 0);
  onTestFinished(() => closeServer(server));
  service.variables = { ACTIONS_CACHE_URL: `http://127.0.0.1:${portOf(server)}/`, ACTIONS_RUNTIME_TOKEN: "runtime" };
  return service;
}
