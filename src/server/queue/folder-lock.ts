import { createHash } from "node:crypto";
import { once } from "node:events";
import { realpath, rm } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The least that any system allows for a socket's path, in bytes. */
const longestSocketPath = 103;

/**
 * Claims a folder for this process, and gives the function that releases it. The claim is a listening socket, which
 * ends with its process however that dies, so a restart after a crash need not wait for anything to expire.
 */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const address = addressOf(await realpath(folder));
  if (await isAnswering(address)) throw new Error("another `bindwatch serve` is using it");
  if (process.platform !== "win32") await rm(address, { force: true });
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(address).unref(), "listening");
  return () => new Promise((resolve) => server.close(() => resolve()));
}

/** In the folder where possible, so that containers which share only that see each other. */
function addressOf(folder: string): string {
  const name = `bindwatch-${createHash("sha256").update(folder).digest("hex").slice(0, 16)}`;
  if (process.platform === "win32") return `\\\\.\\pipe\\${name}`;
  const inside = join(folder, "lock");
  return Buffer.byteLength(inside) <= longestSocketPath ? inside : join(tmpdir(), name);
}

function isAnswering(address: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(address, () => {
      socket.destroy();
      resolve(true);
    });
    socket.on("error", () => resolve(false));
  });
}
