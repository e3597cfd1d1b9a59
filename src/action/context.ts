import { totalmem } from "node:os";
import { join } from "node:path";
import { type FinishedAnalyses, remembering } from "../github/analyser.js";
import { createClient, defaultTokenLagMs, type Repository, type Token } from "../github/client.js";
import { BlobStore } from "../github/contents/blob-store.js";
import { publicAccess } from "../github/contents/tarball.js";
import type { CheckContext } from "../github/context.js";
import { printable } from "../reporters/printable.js";
import { isolatedAnalyser } from "../server/isolation/isolated-analyser.js";
import type { RunnerEnvironment } from "./runner-environment.js";

/** Gives the context for one attempt at a check. `minutes` is for each analysis. */
export type ContextMaker = (insists: boolean, minutes: number) => CheckContext;

/** The attempts share what has been downloaded and analysed. */
export function contextMaker(
  { variables, cacheFolder }: RunnerEnvironment,
  repository: Repository,
  folder: string,
  print: (text: string) => void,
): ContextMaker {
  const finished: FinishedAnalyses = new Map();
  return (insists, minutes) => {
    const analyse = isolatedAnalyser({
      timeoutMs: minutes * 60_000,
      memoryMb: Math.round((totalmem() / 1024 / 1024) * 0.75),
      registryUrl: variables.BINDWATCH_REGISTRY_URL,
      publicUrl: variables.BINDWATCH_PUBLIC_GITHUB_URL,
      github: publicAccess(repository.octokit, variables.GITHUB_SERVER_URL, insists),
      syntaxFolder: join(cacheFolder ?? folder, "syntax"),
      downloadFolder: join(cacheFolder ?? folder, "downloads"),
      onCrash: (details) => print(`bindwatch crashed: ${printable(JSON.stringify(details))}\n`),
    });
    return {
      repository,
      insists,
      blobs: new BlobStore(join(folder, "blobs")),
      author: variables.BINDWATCH_COMMENT_AUTHOR,
      checkout: variables.GITHUB_WORKSPACE,
      knownMerge: variables.GITHUB_SHA,
      pollDelayMs: 1000,
      signal: new AbortController().signal,
      analyse: remembering(analyse, finished),
    };
  };
}

/** The token's age is not known, so it is taken for new until GitHub has accepted it, which this finds out first. */
export async function connect({ variables, repository: name }: RunnerEnvironment): Promise<Repository> {
  let settlesAt = Date.now() + defaultTokenLagMs;
  const token = async (): Promise<Token> => ({ value: variables.BINDWATCH_TOKEN, settlesAt });
  const octokit = createClient({ baseUrl: variables.GITHUB_API_URL, token });
  // Whatever else is wrong, the check meets it too, and reports it.
  if (await octokit.rest.repos.get({ ...name }).catch(() => undefined)) settlesAt = 0;
  return { octokit, name, url: `${variables.GITHUB_SERVER_URL}/${variables.GITHUB_REPOSITORY}` };
}
