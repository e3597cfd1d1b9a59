import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { zipSync } from "fflate";
import { onTestFinished } from "vitest";

type Answer = Uint8Array | string | ((response: ServerResponse) => void);

/** A loopback server for one test. Paths that it has no answer for get 404. */
export async function serve(answers: Record<string, Answer> = {}) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url?.split("?")[0] ?? "");
    requests.push(path);
    const answer = answers[path];
    if (typeof answer === "function") answer(response);
    else response.writeHead(answer === undefined ? 404 : 200).end(answer);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, answers };
}

export const redirectTo = (location: string) => (response: ServerResponse) =>
  void response.writeHead(302, { location }).end();

export function underRoot<Content>(files: Record<string, Content>) {
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [`root/${path}`, content]));
}

/** A package as the registry serves it. */
export function packageZip(files: Record<string, string>) {
  return zipSync(Object.fromEntries(Object.entries(underRoot(files)).map(([path, it]) => [path, Buffer.from(it)])));
}
