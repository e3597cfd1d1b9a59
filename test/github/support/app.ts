import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import type { Analyser } from "../../../src/github/analyser.js";
import { BlobStore } from "../../../src/github/contents/blob-store.js";
import { publicAccess } from "../../../src/github/contents/tarball.js";
import { webhookPath } from "../../../src/server/http.js";
import { createLog } from "../../../src/server/log.js";
import { startService } from "../../../src/server/service.js";
import { readSettings } from "../../../src/server/settings.js";
import type { RunnerParts } from "../../../src/server/turn.js";
import { isIdle, waitUntil } from "../../../tools/stand-in/app-process.js";
import { pullRequestEvent, type WebhookEvent } from "../../../tools/stand-in/events.js";
import type { ApiRequest, ApiResponse } from "../../../tools/stand-in/exchange.js";
import { type FaultName, faults } from "../../../tools/stand-in/faults.js";
import { StandIn } from "../../../tools/stand-in/github.js";
import type { Pull, Repository } from "../../../tools/stand-in/repository.js";
import { apiUrl, intercept } from "./intercept.js";
import { temporaryFolder } from "./temporary-folder.js";

/** The real analysis, without the cost of a process for each. */
const inProcess: RunnerParts["analyserFor"] = (repository, folders, _log, insists) => async (request) => {
  const { analyseTask } = await import("../../../src/server/isolation/analyse-task.js");
  const settings = {
    memoryMb: 0,
    webUrl: "https://github.com",
    registryUrl: `${apiUrl}/registry`,
    syntaxFolder: join(folders.own, "syntax"),
    downloadFolder: folders.shared,
  };
  const github = publicAccess(repository.octokit, settings.webUrl, insists);
  return analyseTask({ request, settings }, new BlobStore(request.blobFolder), github);
};

/** The App in this process, with nock between it and the stand-in. `analyse` replaces the real analysis. */
export async function startApp(options: { analyse?: Analyser; environment?: object; github?: StandIn } = {}) {
  const { analyse, github = new StandIn() } = options;
  const folder = temporaryFolder();
  intercept(github);
  const settings = readSettings({
    APP_ID: String(github.app.id),
    PRIVATE_KEY: github.app.privateKey,
    WEBHOOK_SECRET: github.webhooks.secret,
    HOST: "127.0.0.1",
    PORT: "0",
    LOG_LEVEL: "debug",
    BINDWATCH_DATA_DIR: folder,
    BINDWATCH_CONCURRENCY: "2",
    BINDWATCH_RETRY_DELAY_MS: "4",
    BINDWATCH_TOKEN_LAG_MS: String(github.conditions.tokenLagMs),
    BINDWATCH_RECOVERY_SECONDS: "0",
    BINDWATCH_SHUTDOWN_SECONDS: "0",
    ...options.environment,
  });
  const log: string[] = [];
  const logger = createLog(settings.logLevel, { write: (line) => log.push(line) });
  const service = await startService("server", settings, logger, analyse ? () => analyse : inProcess);
  onTestFinished(() => service.stop());
  const url = `http://127.0.0.1:${service.port}`;
  github.webhooks.url = url + webhookPath;

  const idle = () => waitUntil("the queue to empty", () => isIdle(url));
  /** Delivers a webhook and waits for all that follows from it. */
  const send = async (event: WebhookEvent, guid?: string) => {
    expect((await github.webhooks.deliver(event, guid)).status).toBe(200);
    await idle();
  };
  /** Gives the newest check run on the pull request's head. */
  const check = async (repository: Repository, pull: Pull, action = "synchronize") => {
    await send(pullRequestEvent(repository, pull, action));
    return repository.runsOn(pull.head).at(-1);
  };
  return { github, service, url, folder, log, idle, send, check };
}

const lineOf = ({ method, url }: ApiRequest) => `${method} ${decodeURIComponent(url.pathname)}`;

export function requestsLike(github: StandIn, pattern: RegExp): ApiRequest[] {
  return github.requests.filter((request) => pattern.test(lineOf(request)));
}

/** Gives `answer` to the next requests that match. With `afterDoing`, GitHub has carried them out all the same. */
export function failRequests(
  github: StandIn,
  pattern: RegExp,
  answer: ApiResponse,
  { times = 1, afterDoing = false } = {},
) {
  const others = github.interceptor;
  github.interceptor = (request, proceed) => {
    if (!pattern.test(lineOf(request)) || times-- <= 0) return others(request, proceed);
    if (afterDoing) proceed();
    return answer;
  };
}

/** Has the next requests that match meet a fault. Setting `times` to 0 ends it. */
export function misbehave(github: StandIn, pattern: RegExp, fault: FaultName, times = 1) {
  const state = { struck: 0, times };
  const others = github.interceptor;
  github.interceptor = (request, proceed) => {
    if (!pattern.test(lineOf(request)) || state.struck >= state.times) return others(request, proceed);
    state.struck++;
    return faults[fault](request, proceed);
  };
  return state;
}

export const badGateway: ApiResponse = { status: 502, body: { message: "Server Error" } };
