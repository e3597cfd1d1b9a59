import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AppProcess, waitUntil } from "./app-process.js";
import { pullRequestEvent } from "./events.js";
import type { StandIn } from "./github.js";
import type { CheckRun, Pull, Repository } from "./repository.js";
import { serveStandIn } from "./serve.js";

export interface RunningApp {
  readonly process: AppProcess;
  /** The stand-in's. */
  readonly githubUrl: string;
  /** Delivers the pull request's webhook, and waits for the check of this name to complete. */
  check(repository: Repository, pull: Pull, name?: string): Promise<CheckRun>;
  stop(): Promise<void>;
}

/** The built App with its default queue, installed on the stand-in. Both are on loopback. */
export async function runApp(github: StandIn, environment: Readonly<Record<string, string>> = {}): Promise<RunningApp> {
  const folder = await mkdtemp(join(tmpdir(), "bindwatch-app-"));
  const standIn = await serveStandIn(github);
  const cleanUp = async (): Promise<void> => {
    await standIn.close();
    await rm(folder, { recursive: true, force: true });
  };
  const process = await AppProcess.start("serve", folder, { ...standIn.appEnvironment, ...environment }).catch(
    (error: unknown) => cleanUp().then(() => Promise.reject(error)),
  );
  github.webhooks.url = process.webhookUrl;
  return {
    process,
    githubUrl: standIn.url,
    async check(repository: Repository, pull: Pull, name = "bindwatch"): Promise<CheckRun> {
      const { status } = await github.webhooks.deliver(pullRequestEvent(repository, pull));
      if (status !== 200) throw new Error(`The App answered the webhook with ${status}`);
      const completed = (): CheckRun | undefined =>
        repository.runsOn(pull.head).find((run) => run.name === name && run.conclusion);
      return waitUntil("the check", completed, 330_000);
    },
    async stop(): Promise<void> {
      await process.stop();
      await cleanUp();
    },
  };
}
