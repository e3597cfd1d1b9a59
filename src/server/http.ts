import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener, type Server, type ServerResponse } from "node:http";
import { InputError } from "../errors.js";
import type { Metrics } from "./metrics.js";
import type { JobQueue } from "./queue/queue.js";
import { withDeadline } from "./with-deadline.js";

export const webhookPath = "/api/github/webhooks";
/** GitHub sends none larger, and a body is held in memory before its signature can be checked. */
const maxPayloadBytes = 25 * 1024 * 1024;

export interface Routes {
  readonly queue: JobQueue;
  readonly metrics: Metrics;
  /** Absent in a worker. */
  readonly webhooks?: (request: IncomingMessage, response: ServerResponse) => unknown;
}

export function route({ queue, metrics, webhooks }: Routes): RequestListener {
  return async (request, response) => {
    const answer = (status: number, text: string, type = "text/plain"): void => {
      if (!response.headersSent) response.writeHead(status, { "content-type": type }).end(`${text.trimEnd()}\n`);
    };
    const [path] = (request.url ?? "").split("?");
    try {
      if (path === webhookPath && webhooks) {
        const length = Number(request.headers["content-length"] ?? (request.method === "POST" ? Number.NaN : 0));
        if (length <= maxPayloadBytes) await webhooks(request, response);
        else answer(Number.isNaN(length) ? 411 : 413, "a payload must state its length, of at most 25 MB");
      } else if (path === "/healthz") {
        answer(200, "ok");
      } else if (path === "/readyz") {
        await withDeadline(1000, "The queue did not answer", queue.counts());
        answer(200, "ok");
      } else if (path === "/metrics") {
        answer(200, await metrics.registry.metrics(), metrics.registry.contentType);
      } else {
        answer(404, "not found");
      }
    } catch {
      answer(503, "unavailable");
    }
  };
}

export async function listen(listener: RequestListener, host: string, port: number): Promise<Server> {
  const server = createServer({ requestTimeout: 30_000 }, listener).listen(port, host);
  try {
    await once(server, "listening");
  } catch (error) {
    throw new InputError(`cannot listen on ${host}:${port}: ${error instanceof Error ? error.message : error}`);
  }
  return server;
}

export function portOf(server: Server): number {
  const address = server.address();
  return typeof address === "object" && address !== null ? address.port : 0;
}

/** Lets requests under way finish, which takes under a second unless a client stalls. */
export async function closeServer(server: Server): Promise<void> {
  const deadline = setTimeout(() => server.closeAllConnections(), 1000);
  await new Promise((resolve) => server.close(resolve));
  clearTimeout(deadline);
}
