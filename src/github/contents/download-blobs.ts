import { lstat, readFile } from "node:fs/promises";
import { join } from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import pLimit from "p-limit";
import { Parser, type ReadEntry } from "tar";
import { InputError } from "../../errors.js";
import { formatBytes, limits } from "../../limits.js";
import { blobId } from "../../trees/blob-id.js";
import { isRelevantPath } from "../../trees/relevance.js";
import { MalformedAnswer } from "../answers.js";
import type { Repository } from "../client.js";
import { unlessRefused } from "../errors.js";
import type { BlobStore } from "./blob-store.js";
import type { ListedEntry, Listing } from "./listing.js";
import { bodyOf, streamTarball } from "./tarball.js";

/** Beyond this many missing files, a commit's tarball is cheaper than asking for each. */
const mostSingleBlobs = 1;
/** Once the cache is warm, requests are spent to save downloading everything again. */
const mostSingleBlobsWhenWarm = 50;
const parallelRequests = 8;

/** Stores the sources and recipes of these commits that `store` lacks. */
export async function downloadBlobs(
  repository: Repository,
  commits: ReadonlyMap<string, Listing>,
  store: BlobStore,
): Promise<void> {
  const stored = await store.ids();
  const threshold = stored.size > 0 ? mostSingleBlobsWhenWarm : mostSingleBlobs;
  const missingFrom = (listing: Listing): [string, ListedEntry][] =>
    neededEntries(listing).filter(([, { id }]) => !stored.has(id));
  // A tarball omits the same `export-ignore` files at every commit, so what one lacked is no reason to try the next.
  const soughtInTarball = new Set<string>();

  for (const [commit, listing] of commits) {
    const missing = new Map(missingFrom(listing).filter(([, { id }]) => !soughtInTarball.has(id)));
    if (missing.size <= threshold) continue;
    for (const { id } of missing.values()) soughtInTarball.add(id);
    await unlessRefused([404], unpack(repository, commit, missing, store, stored)).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
  }

  const rest = new Set([...commits.values()].flatMap(missingFrom).map(([, { id }]) => id));
  const limit = pLimit(parallelRequests);
  try {
    await Promise.all([...rest].map((id) => limit(() => downloadBlob(repository, id, store))));
  } finally {
    limit.clearQueue();
  }
}

/** Stores those of a commit's sources that a folder has, unchanged, so that they need no request. */
export async function copyBlobs(checkout: string, listing: Listing, store: BlobStore): Promise<void> {
  const stored = await store.ids();
  for (const [path, { id, size }] of neededEntries(listing)) {
    if (stored.has(id)) continue;
    const stats = await lstat(join(checkout, path)).catch(() => undefined);
    const content = stats?.isFile() && stats.size === size ? await readFile(join(checkout, path)) : undefined;
    if (content && blobId(content) === id) await store.put(id, content);
  }
}

function neededEntries(listing: Listing): [string, ListedEntry][] {
  const needed = [...listing].filter(
    ([path, entry]) => entry.kind !== "submodule" && entry.size <= limits.fileBytes && isRelevantPath(path, entry),
  );
  if (needed.reduce((sum, [, { size }]) => sum + size, 0) > limits.unpackedBytes) {
    throw new InputError(`This repository's D sources exceed the limit of ${formatBytes(limits.unpackedBytes)}`);
  }
  return needed;
}

async function downloadBlob({ octokit, name }: Repository, id: string, store: BlobStore): Promise<void> {
  // As JSON, a file of a few megabytes overflows the stack of Octokit's parser.
  const raw = { headers: { accept: "application/vnd.github.raw+json" }, request: { parseSuccessResponseBody: false } };
  const content = await buffer(bodyOf(await octokit.rest.git.getBlob({ ...name, file_sha: id, ...raw })));
  if (blobId(content) !== id) throw new MalformedAnswer();
  await store.put(id, content);
}

/** Keeps only entries with the listed hash, because `git archive` may have rewritten line endings and placeholders. */
async function unpack(
  { octokit, name }: Repository,
  commit: string,
  wanted: Listing,
  store: BlobStore,
  stored: Set<string>,
): Promise<void> {
  const found = new Map<string, Uint8Array>();
  const keep = (id: string, content: Uint8Array): void => {
    if (blobId(content) === id) found.set(id, content);
  };
  const parser = new Parser({
    onReadEntry(entry: ReadEntry): void {
      const listed = wanted.get(entry.path.slice(entry.path.indexOf("/") + 1));
      const chunks: Buffer[] = [];
      if (listed?.kind === "symlink") keep(listed.id, Buffer.from(entry.linkpath ?? ""));
      else if (listed?.size === entry.size) {
        entry.on("end", () => keep(listed.id, Buffer.concat(chunks))).on("data", (chunk) => chunks.push(chunk));
      }
      entry.resume();
    },
  });
  // What a damaged archive does not yield is fetched singly.
  parser.on("error", () => {});

  await pipeline(Readable.from(streamTarball(octokit, name, commit)), createGunzip(), async (tar) => {
    let bytes = 0;
    for await (const chunk of tar) {
      bytes += chunk.length;
      if (bytes > limits.unpackedBytes) throw new InputError("The tarball unpacks to more than the limit");
      parser.write(chunk);
      for (const [id, content] of found) {
        found.delete(id);
        await store.put(id, content);
        stored.add(id);
      }
    }
  });
}
