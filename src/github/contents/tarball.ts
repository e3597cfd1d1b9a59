import { ReadableStream } from "node:stream/web";
import type { Octokit } from "@octokit/rest";
import type { GitHubAccess } from "../../dependencies/source.js";
import { InputError } from "../../errors.js";
import { formatBytes, limits } from "../../limits.js";
import { MalformedAnswer } from "../answers.js";
import type { RepositoryName } from "../client.js";
import { isRefusal, RateLimitError } from "../errors.js";

/** Of a request that Octokit was told not to parse. */
export async function* bodyOf({ data }: { readonly data: unknown }): AsyncGenerator<Uint8Array> {
  if (!(data instanceof ReadableStream)) throw new MalformedAnswer();
  try {
    yield* data;
  } catch {
    throw new MalformedAnswer();
  }
}

/** A commit's tar.gz as it arrives. Throws an `InputError` past the limit on an archive's size. */
export async function* streamTarball(octokit: Octokit, name: RepositoryName, ref: string): AsyncGenerator<Uint8Array> {
  const request = { parseSuccessResponseBody: false };
  let bytes = 0;
  for await (const chunk of bodyOf(await octokit.rest.repos.downloadTarballArchive({ ...name, ref, request }))) {
    bytes += chunk.length;
    if (bytes > limits.archiveBytes) {
      throw new InputError(`its archive is larger than the limit of ${formatBytes(limits.archiveBytes)}`);
    }
    yield chunk;
  }
}

/**
 * Dependencies and Phobos. A private repository is refused even if the token could read it.
 * With `insists`, a fault of GitHub's stops the check, so that it can be tried again with nothing missing.
 */
export function publicAccess(octokit: Octokit, webUrl: string, insists = false): GitHubAccess {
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
        if (isRefusal(error)) throw unavailable;
        throw insists ? error : new InputError(`GitHub failed to send ${label}`);
      }
    },
  };
}
