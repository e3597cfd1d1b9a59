import { appendFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { totalmem } from "node:os";
import { join } from "node:path";
import { defaultConfig } from "../config/config.js";
import type { Finding, Report } from "../findings/report.js";
import { type FinishedAnalyses, remembering } from "../github/analyser.js";
import { checkChange } from "../github/check-change.js";
import { createClient, defaultTokenLagMs, type Repository, type Token } from "../github/client.js";
import { BlobStore } from "../github/contents/blob-store.js";
import { publicAccess } from "../github/contents/tarball.js";
import type { CheckContext } from "../github/context.js";
import { isInRepository } from "../github/permalinks.js";
import { readConfig } from "../github/read-config.js";
import { prose } from "../reporters/markdown/escape.js";
import { printable } from "../reporters/printable.js";
import { reportWorkflowCommands, workflowCommand } from "../reporters/workflow-commands.js";
import { isolatedAnalyser } from "../server/isolation/isolated-analyser.js";
import { checkAndPublish } from "./publish.js";
import type { RunnerEnvironment } from "./runner-environment.js";

const timeoutMs = 15 * 60 * 1000;

/** Gives the step's exit status: 0 passed, 1 found something that fails, 2 could not check. */
export async function runAction(environment: RunnerEnvironment, print: (text: string) => void): Promise<number> {
  const { variables, subject } = environment;
  if (!subject) {
    print("bindwatch: this event changes no branch or open pull request, so there is nothing to check.\n");
    return 0;
  }
  const folder = await mkdtemp(join(variables.RUNNER_TEMP, "bindwatch-"));
  try {
    const repository = await connect(environment);
    const contextFor = contextsOf(environment, repository, folder, print);
    const delivery = `run-${variables.GITHUB_RUN_ID}-${variables.GITHUB_RUN_ATTEMPT}`;
    const { outcome, hasCheckRun } = await checkAndPublish({ repository, subject, delivery }, async (insists) =>
      // The workflow is the opt-in, so no config file is needed.
      checkChange(contextFor(insists), subject, (await readConfig(repository)) ?? defaultConfig),
    );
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

/** Gives the context for each attempt at the check. They share what has been downloaded and analysed. */
function contextsOf(
  { variables, cacheFolder }: RunnerEnvironment,
  repository: Repository,
  folder: string,
  print: (text: string) => void,
): (insists: boolean) => CheckContext {
  const finished: FinishedAnalyses = new Map();
  return (insists) => ({
    repository,
    blobs: new BlobStore(join(folder, "blobs")),
    author: variables.BINDWATCH_COMMENT_AUTHOR,
    checkout: variables.GITHUB_WORKSPACE,
    knownMerge: variables.GITHUB_SHA,
    pollDelayMs: 1000,
    signal: new AbortController().signal,
    analyse: remembering(
      isolatedAnalyser({
        timeoutMs,
        memoryMb: Math.round((totalmem() / 1024 / 1024) * 0.75),
        registryUrl: variables.BINDWATCH_REGISTRY_URL,
        github: publicAccess(repository.octokit, variables.GITHUB_SERVER_URL, insists),
        syntaxFolder: join(cacheFolder ?? folder, "syntax"),
        downloadFolder: join(cacheFolder ?? folder, "downloads"),
        onCrash: (details) => print(`bindwatch crashed: ${printable(JSON.stringify(details))}\n`),
      }),
      finished,
    ),
  });
}

/** The token's age is not known, so it is taken for new until GitHub has accepted it, which this finds out first. */
async function connect({ variables, repository: name }: RunnerEnvironment): Promise<Repository> {
  let settlesAt = Date.now() + defaultTokenLagMs;
  const token = async (): Promise<Token> => ({ value: variables.BINDWATCH_TOKEN, settlesAt });
  const octokit = createClient({ baseUrl: variables.GITHUB_API_URL, token });
  // Whatever else is wrong, the check meets it too, and reports it.
  await octokit.rest.repos.get({ ...name }).then(
    () => {
      settlesAt = 0;
    },
    () => {},
  );
  return { octokit, name, url: `${variables.GITHUB_SERVER_URL}/${variables.GITHUB_REPOSITORY}` };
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
