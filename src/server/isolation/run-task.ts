import type { MessagePort } from "node:worker_threads";
import { check } from "../../analysis/check.js";
import { openDiskCache } from "../../cache/disk-cache.js";
import type { DependencyOptions, GitHubAccess } from "../../dependencies/source.js";
import { fetchStandardLibrary } from "../../dependencies/stdlib-release.js";
import { InputError } from "../../errors.js";
import type { Report } from "../../findings/report.js";
import { analyseMerge } from "../../github/analyse-merge.js";
import { BlobStore } from "../../github/blob-store.js";
import type { AnalysisMessage, AnalysisTask, TarballAnswer } from "./protocol.js";

/** The worker thread of the analysis process. */
export async function runTask(task: AnalysisTask, port: MessagePort): Promise<void> {
  const send = (message: AnalysisMessage): void => port.postMessage(message);
  const blobs = new BlobStore(task.request.blobFolder);
  try {
    const report = await analyse(task, blobs, gitHubThrough(port, task.settings.webUrl));
    send(blobs.damaged ? { kind: "damaged-cache" } : { kind: "report", report });
  } catch (error) {
    if (blobs.damaged) send({ kind: "damaged-cache" });
    else if (error instanceof InputError) send({ kind: "refused", reason: error.message });
    else throw error;
  }
}

async function analyse({ request, settings }: AnalysisTask, blobs: BlobStore, github: GitHubAccess): Promise<Report> {
  const { listings, config, repository, links } = request;
  const { registryUrl, downloadFolder: cacheFolder } = settings;
  const dependencies: DependencyOptions = { github, registryUrl, repository, cacheFolder, dubFolders: [] };
  const { folder: stdlib = "embedded", note } = await fetchStandardLibrary(config.stdlibRelease, dependencies);
  const cache = openDiskCache(settings.syntaxFolder);
  const trees = {
    base: blobs.tree(listings.base),
    result: blobs.tree(listings.result),
    head: blobs.tree(listings.head),
  };
  const report = await analyseMerge(trees, links, (base, head) =>
    check(base, head, { config, stdlib, cache, dependencies }),
  );
  cache.flush();
  return note === undefined ? report : { ...report, notes: [note, ...report.notes] };
}

function gitHubThrough(port: MessagePort, webUrl: string): GitHubAccess {
  const waiting = new Map<number, (answer: TarballAnswer) => void>();
  port.on("message", (answer: TarballAnswer) => waiting.get(answer.id)?.(answer));
  return {
    webUrl,
    async publicTarball({ owner, repo }, ref): Promise<Uint8Array> {
      const id = waiting.size;
      const answer = await new Promise<TarballAnswer>((resolve) => {
        waiting.set(id, resolve);
        port.postMessage({ kind: "tarball", id, repository: { owner, repo }, ref } satisfies AnalysisMessage);
      });
      if ("refusal" in answer) throw new InputError(answer.refusal);
      return answer.bytes;
    },
  };
}
