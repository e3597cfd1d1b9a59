import { request as forward } from "node:http";
import { connect } from "node:net";
import { closeServer, listen, portOf } from "../../src/server/http.js";

export interface RunningProxy {
  readonly url: string;
  /** The `HOST:PORT` and credentials of each request or tunnel. */
  readonly visits: { readonly target: string; readonly authorization: string | undefined }[];
  close(): Promise<void>;
}

/** A company's proxy. It reaches only the ports on loopback that `routes` gives, by `HOST:PORT`. */
export async function serveProxy(routes: Readonly<Record<string, number>>): Promise<RunningProxy> {
  const visits: RunningProxy["visits"] = [];
  const server = await listen(
    (request, response) => {
      const { method, headers } = request;
      const url = new URL(request.url ?? "");
      const target = `${url.hostname}:${url.port || 80}`;
      visits.push({ target, authorization: headers["proxy-authorization"] });
      const port = routes[target];
      if (port === undefined) return void response.writeHead(502).end();
      const onward = forward({ host: "127.0.0.1", port, method, headers, path: url.pathname + url.search }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers)),
      );
      request.pipe(onward.on("error", () => response.destroy()));
    },
    "127.0.0.1",
    0,
  );
  server.on("connect", ({ url: target = "", headers }, client) => {
    visits.push({ target, authorization: headers["proxy-authorization"] });
    const port = routes[target];
    client.on("error", () => {});
    if (port === undefined) return void client.end("HTTP/1.1 502 Bad Gateway\r\n\r\n");
    const onward = connect(port, "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    client.pipe(onward.on("error", () => client.destroy())).pipe(client);
    client.on("close", () => onward.destroy());
  });
  return { url: `http://127.0.0.1:${portOf(server)}`, visits, close: () => closeServer(server) };
}
