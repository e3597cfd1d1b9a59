import type { MessagePort } from "node:worker_threads";
import type { GitHubAccess } from "../../dependencies/source.js";
import { InputError } from "../../errors.js";
import { BlobStore } from "../../github/contents/blob-store.js";
import { tuneCompiler } from "../../tuning.js";
import { analyseTask } from "./analyse-task.js";
import type { AnalysisMessage, AnalysisTask, TarballAnswer } from "./protocol.js";

/** The worker thread of the analysis process. */
export async function runTask(task: AnalysisTask, port: MessagePort): Promise<void> {
  tuneCompiler();
  const send = (message: AnalysisMessage): void => port.postMessage(message);
  const blobs = new BlobStore(task.request.blobFolder);
  try {
    const report = await analyseTask(task, blobs, gitHubThrough(port, task.settings.webUrl));
    send(blobs.damaged ? { kind: "damaged-cache" } : { kind: "report", report });
  } catch (error) {
    if (blobs.damaged) send({ kind: "damaged-cache" });
    else if (error instanceof InputError) send({ kind: "refused", reason: error.message });
    else throw error;
  }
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
