import { appendFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { totalmem } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { defaultConfig } from "../config/config.js";
import type { Finding, Report } from "../findings/report.js";
import { type CheckContext, checkChange } from "../github/check-change.js";
import { CheckRun } from "../github/check-run.js";
import { createClient, RateLimitError, statusOf, unlessRefused } from "../github/client.js";
import { BlobStore } from "../github/contents/blob-store.js";
import { publicAccess } from "../github/contents/tarball.js";
import { failedOutcome, type Outcome } from "../github/outcome.js";
import { isInRepository } from "../github/permalinks.js";
import { readConfig } from "../github/read-config.js";
import type { Subject } from "../github/subject.js";
import { prose } from "../reporters/markdown/escape.js";
import { printable } from "../reporters/printable.js";
import { reportWorkflowCommands, workflowCommand } from "../reporters/workflow-commands.js";
import { isolatedAnalyser } from "../server/isolation/isolated-analyser.js";
import type { RunnerEnvironment } from "./runner-environment.js";

const attempts = 3;
const timeoutMs = 15 * 60 * 1000;
/** Waiting out a secondary rate limit is worth a runner's time; waiting out the hourly one is not. */
const longestWaitMs = 2 * 60 * 1000;

/** Gives the step's exit status: 0 passed, 1 found something that fails, 2 could not check. */
export async function runAction(environment: RunnerEnvironment, print: (text: string) => void): Promise<number> {
  const { variables, subject } = environment;
  if (!subject) {
    print("bindwatch: this push changes no branch, so there is nothing to check.\n");
    return 0;
  }
  const folder = await mkdtemp(join(variables.RUNNER_TEMP, "bindwatch-"));
  try {
    const delivery = `run-${variables.GITHUB_RUN_ID}-${variables.GITHUB_RUN_ATTEMPT}`;
    const { outcome, hasCheckRun } = await checkAndPublish(contextOf(environment, folder, print), subject, delivery);
    const { conclusion, title, summary, result } = outcome;
    const page = `## bindwatch: ${prose(title)}\n\n${summary}\n`;
    if (variables.GITHUB_STEP_SUMMARY) appendFileSync(variables.GITHUB_STEP_SUMMARY, page);
    if (variables.GITHUB_OUTPUT) appendFileSync(variables.GITHUB_OUTPUT, `conclusion=${conclusion}\n`);

    if (typeof result === "string") {
      print(workflowCommand("error", { title: `bindwatch: ${title}` }, result));
      return 2;
    }
    if (hasCheckRun) print(`bindwatch: ${printable(title)}. The job's summary has the report.\n`);
    else print(reportWorkflowCommands(withPlacedSites(result)));
    return conclusion === "failure" ? 1 : 0;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function contextOf(
  { variables, repository: name }: RunnerEnvironment,
  folder: string,
  print: (text: string) => void,
): CheckContext {
  const octokit = createClient({ baseUrl: variables.GITHUB_API_URL, token: async () => variables.BINDWATCH_TOKEN });
  return {
    repository: { octokit, name, url: `${variables.GITHUB_SERVER_URL}/${variables.GITHUB_REPOSITORY}` },
    blobs: new BlobStore(join(folder, "blobs")),
    author: variables.BINDWATCH_COMMENT_AUTHOR,
    checkout: variables.GITHUB_WORKSPACE,
    knownMerge: variables.GITHUB_SHA,
    pollDelayMs: 1000,
    signal: new AbortController().signal,
    analyse: isolatedAnalyser({
      timeoutMs,
      memoryMb: Math.round((totalmem() / 1024 / 1024) * 0.75),
      registryUrl: variables.BINDWATCH_REGISTRY_URL,
      github: publicAccess(octokit, variables.GITHUB_SERVER_URL),
      syntaxFolder: join(folder, "syntax"),
      downloadFolder: join(folder, "downloads"),
      onCrash: (details) => print(`bindwatch crashed: ${printable(JSON.stringify(details))}\n`),
    }),
  };
}

/** A token that may not write gets no check run, and then the caller annotates. */
async function checkAndPublish(
  context: CheckContext,
  subject: Subject,
  delivery: string,
): Promise<{ outcome: Outcome; hasCheckRun: boolean }> {
  const { repository } = context;
  const open = (): Promise<CheckRun | undefined> =>
    unlessRefused([403], CheckRun.open(repository, { subject, fresh: true }, delivery));
  let outcome: Outcome;
  try {
    // The workflow is the opt-in, so no config file is needed.
    outcome = await withRetries(async () =>
      checkChange(context, subject, (await readConfig(repository)) ?? defaultConfig),
    );
  } catch (error) {
    const status = statusOf(error);
    const reason = error instanceof Error ? error.message : String(error);
    outcome = failedOutcome(status === undefined ? reason : `GitHub answered ${status}: ${reason}`);
  }
  // Opened only now, so that a cancelled job cannot leave a check in progress for ever.
  const publish = async (): Promise<boolean> => {
    const run = await open();
    await run?.complete(outcome);
    return run !== undefined;
  };
  return { outcome, hasCheckRun: await withRetries(publish).catch(() => false) };
}

async function withRetries<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      const waitMs = error instanceof RateLimitError ? error.retryAt - Date.now() : 1000 * attempt;
      if (attempt === attempts || waitMs > longestWaitMs || (statusOf(error) ?? 500) < 500) throw error;
      await sleep(Math.max(0, waitMs));
    }
  }
}

/** A call that only the base branch has cannot be annotated, so its cause is. */
function withPlacedSites(report: Report): Report {
  const placed = (finding: Finding): Finding => {
    const { site, cause } = finding;
    if (isInRepository(site.path) || cause.side === "base") return finding;
    return { ...finding, site: { ...site, path: cause.path, line: cause.line, column: 1, source: cause.source } };
  };
  return { ...report, findings: report.findings.map(placed) };
}
