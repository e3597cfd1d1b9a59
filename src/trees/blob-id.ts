import { createHash } from "node:crypto";

export type HashAlgorithm = "sha1" | "sha256";

/** The name that git gives to a file with this content. */
export function blobId(content: Uint8Array, algorithm: HashAlgorithm = "sha1"): string {
  return createHash(algorithm).update(`blob ${content.length}\0`).update(content).digest("hex");
}

/** Whether git would give this id to the content, as it is or after undoing a checkout's CRLF line endings. */
export function hasBlobId(content: Uint8Array, id: string): boolean {
  const algorithm = id.length === 64 ? "sha256" : "sha1";
  if (blobId(content, algorithm) === id) return true;
  const withLineFeeds = Buffer.from(content).toString("latin1").replaceAll("\r\n", "\n");
  return blobId(Buffer.from(withLineFeeds, "latin1"), algorithm) === id;
}
