import type { RequestListener, Server } from "node:http";
import { text } from "node:stream/consumers";
import { closeServer, listen, portOf } from "../../src/server/http.js";
import type { ApiRequest, ApiResponse } from "./exchange.js";
import type { StandIn } from "./github.js";

export interface RunningStandIn {
  /** Such as `http://127.0.0.1:40000`. */
  readonly url: string;
  readonly registryUrl: string;
  /** What `bindwatch serve` needs to be this GitHub's App. */
  readonly appEnvironment: Readonly<Record<string, string>>;
  close(): Promise<void>;
}

export function encodeResponse(response: ApiResponse): [number, Buffer | string, Record<string, string>] {
  const [status, content, headers] = encodeWhole(response);
  return [status, response.cut ? Buffer.from(content).subarray(0, content.length >> 1) : content, headers];
}

function encodeWhole({ status, headers, body }: ApiResponse): [number, Buffer | string, Record<string, string>] {
  if (body === undefined || Buffer.isBuffer(body)) return [status, body ?? "", { ...headers }];
  const json = JSON.stringify(body, (_key, value) => (typeof value === "bigint" ? `bigint:${value}` : value));
  return [status, json.replace(/"bigint:(\d+)"/g, "$1"), { "content-type": "application/json", ...headers }];
}

function serveOnLoopback(handle: (request: ApiRequest) => ApiResponse | Promise<ApiResponse>): Promise<Server> {
  const listener: RequestListener = async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const { method = "GET", headers } = request;
    const url = new URL(`http://${headers.host}${request.url}`);
    const answer = await handle({ method, url, headers, body: body === "" ? undefined : JSON.parse(body) });
    const [status, content, answerHeaders] = encodeResponse(answer);
    response.writeHead(status, answerHeaders);
    if (answer.cut === "connection") response.write(content, () => response.destroy());
    else response.end(content);
  };
  return listen(listener, "127.0.0.1", 0);
}

/** Puts the stand-in and its dub registry on a free port each. */
export async function serveStandIn(github: StandIn): Promise<RunningStandIn> {
  const api = await serveOnLoopback((request) => github.handle(request));
  const registry = await serveOnLoopback(({ url }) => github.registry.handle(url.pathname, url.searchParams));
  const host = `127.0.0.1:${portOf(api)}`;
  const registryUrl = `http://127.0.0.1:${portOf(registry)}`;
  return {
    url: `http://${host}`,
    registryUrl,
    appEnvironment: {
      GHE_HOST: host,
      GHE_PROTOCOL: "http",
      APP_ID: String(github.app.id),
      PRIVATE_KEY: github.app.privateKey,
      WEBHOOK_SECRET: github.webhooks.secret,
      BINDWATCH_PUBLIC_GITHUB_URL: `http://${host}`,
      BINDWATCH_REGISTRY_URL: registryUrl,
      BINDWATCH_TOKEN_LAG_MS: String(github.conditions.tokenLagMs),
    },
    async close(): Promise<void> {
      await Promise.all([api, registry].map(closeServer));
    },
  };
}
