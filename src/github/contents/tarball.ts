import { ReadableStream } from "node:stream/web";
import type { Octokit } from "@octokit/rest";
import type { GitHubAccess } from "../../dependencies/source.js";
import { InputError } from "../../errors.js";
import { formatBytes, limits } from "../../limits.js";
import { RateLimitError, type RepositoryName, statusOf } from "../client.js";

/** A commit's tar.gz as it arrives. Throws an `InputError` past the limit on an archive's size. */
export async function* streamTarball(octokit: Octokit, name: RepositoryName, ref: string): AsyncGenerator<Uint8Array> {
  const request = { parseSuccessResponseBody: false };
  const { data } = await octokit.rest.repos.downloadTarballArchive({ ...name, ref, request });
  if (!(data instanceof ReadableStream)) throw new Error("GitHub sent no archive");
  let bytes = 0;
  for await (const chunk of data) {
    bytes += chunk.length;
    if (bytes > limits.archiveBytes) {
      throw new InputError(`its archive is larger than the limit of ${formatBytes(limits.archiveBytes)}`);
    }
    yield chunk;
  }
}

/** Dependencies and Phobos. A private repository is refused even if the token could read it. */
export function publicAccess(octokit: Octokit, webUrl: string): GitHubAccess {
  return {
    webUrl,
    async publicTarball(name: RepositoryName, ref: string): Promise<Uint8Array> {
      const label = `${name.owner}/${name.repo}`;
      // The same words for both, which must not tell a stranger that a private repository exists.
      const unavailable = new InputError(`${label} is not a public repository, or has no ${ref}`);
      try {
        const { data } = await octokit.rest.repos.get({ ...name });
        if (data.private || (data.visibility ?? "public") !== "public") throw unavailable;
        const chunks: Uint8Array[] = [];
        for await (const chunk of streamTarball(octokit, name, ref)) chunks.push(chunk);
        return Buffer.concat(chunks);
      } catch (error) {
        if (error instanceof InputError || error instanceof RateLimitError) throw error;
        throw (statusOf(error) ?? 500) < 500 ? unavailable : new InputError(`GitHub failed to send ${label}`);
      }
    },
  };
}
