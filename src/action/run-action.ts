import { mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { type Config, defaultConfig } from "../config/config.js";
import type { InputError } from "../errors.js";
import type { Report } from "../findings/report.js";
import { checkChange, outcomeOf } from "../github/check-change.js";
import { analyseDependent, concludeDependents, hasDependents, unlessAdvisory } from "../github/check-dependents.js";
import type { Repository } from "../github/client.js";
import { chooseComparison } from "../github/comparison.js";
import { TreeLister } from "../github/contents/listing.js";
import type { CheckContext } from "../github/context.js";
import type { Outcome } from "../github/outcome.js";
import { readConfig } from "../github/read-config.js";
import { openPull } from "../github/replies/events.js";
import type { Subject } from "../github/subject.js";
import { printable } from "../reporters/printable.js";
import { connect, contextMaker } from "./context.js";
import { showInJob } from "./job-output.js";
import { checkAndPublish, withRetries } from "./publish.js";
import { rerunIfOutdated } from "./rerun-workflow.js";
import type { RunnerEnvironment } from "./runner-environment.js";

const minutesForOwnCode = 15;
const minutesForDependent = 5;

/** Gives the step's exit status: 0 passed, 1 found something that fails, 2 could not check. */
export async function runAction(environment: RunnerEnvironment, print: (text: string) => void): Promise<number> {
  const { variables, comment } = environment;
  const skip = (): number => {
    print("bindwatch: this event changes no branch or open pull request, so there is nothing to check.\n");
    return 0;
  };
  if (!environment.subject && !comment) return skip();
  const repository = await connect(environment);
  const subject = comment ? await withRetries(() => openPull(repository, comment.number)) : environment.subject;
  if (!subject) return skip();

  const status = await runChecks(environment, repository, subject, print);
  if (comment?.hasCommand && subject.kind === "pull" && status !== 2) {
    const workflow = variables.BINDWATCH_RERUN_WORKFLOW;
    const sentence = await withRetries(() => rerunIfOutdated(repository, subject, workflow, status === 0));
    print(`bindwatch: ${printable(sentence)}\n`);
  }
  return status;
}

async function runChecks(
  environment: RunnerEnvironment,
  repository: Repository,
  subject: Subject,
  print: (text: string) => void,
): Promise<number> {
  const { variables } = environment;
  const folder = await mkdtemp(join(variables.RUNNER_TEMP, "bindwatch-"));
  try {
    const contextFor = contextMaker(environment, repository, folder, print);
    const destination = {
      repository,
      subject,
      delivery: `run-${variables.GITHUB_RUN_ID}-${variables.GITHUB_RUN_ATTEMPT}`,
    };
    const read: { config?: Config | InputError } = {};
    const own = await checkAndPublish({ ...destination, kind: "own" }, async (insists) => {
      // The workflow is the opt-in, so no config file is needed.
      read.config ??= (await readConfig(repository)) ?? defaultConfig;
      return checkChange(contextFor(insists, minutesForOwnCode), subject, read.config);
    });
    const status = showInJob(environment, "own", own, print);
    const { config } = read;
    if (!hasDependents(config) || own.outcome.conclusion === "cancelled") return status;

    const excuse = (outcome: Outcome): Outcome => unlessAdvisory(outcome, config);
    const dependents = await checkAndPublish({ ...destination, kind: "dependents", excuse }, async (insists) =>
      excuse(await outcomeOf(() => checkDependents(contextFor(insists, minutesForDependent), subject, config))),
    );
    return Math.max(status, showInJob(environment, "dependents", dependents, print));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** One at a time, so that each may have the runner's memory. */
async function checkDependents(context: CheckContext, subject: Subject, config: Config): Promise<Outcome> {
  const comparison = await chooseComparison(context.repository, subject, context);
  const change = { subject, comparison, config, lister: new TreeLister(context.repository) };
  const reports: Report[] = [];
  for (const where of new Set(config.dependents)) reports.push(await analyseDependent(context, change, where));
  return concludeDependents(context, change, reports);
}
