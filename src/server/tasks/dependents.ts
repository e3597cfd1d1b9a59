import { createHash } from "node:crypto";
import { type Config, defaultConfig } from "../../config/config.js";
import { failedDependent } from "../../dependents/merge.js";
import type { Report } from "../../findings/report.js";
import { type Change, touchesD } from "../../github/analyse-change.js";
import { outcomeOf } from "../../github/check-change.js";
import {
  analyseDependent,
  concludeDependents,
  hasDependents,
  unlessAdvisory,
  untouchedDependent,
} from "../../github/check-dependents.js";
import { assertStillWanted, type Comparison, chooseComparison, Superseded } from "../../github/comparison.js";
import { TreeLister } from "../../github/contents/listing.js";
import type { CheckContext } from "../../github/context.js";
import { describeFault } from "../../github/errors.js";
import type { Outcome } from "../../github/outcome.js";
import { readConfig } from "../../github/read-config.js";
import { followingJob, type Job, laneOf } from "../queue/job.js";
import { Failure, keepsCrashing } from "../retry-policy.js";
import { type Turn, type TurnResult, withContext } from "../turn.js";
import { publishCheck } from "./publish-check.js";

// One job keeps the dependents' check run. It queues a job for each dependent, which any worker may take, and waits.

/** Fixed at the start, so that all dependents are checked against the same commits. */
interface Plan {
  readonly comparison: Comparison;
  readonly dependents: readonly string[];
}

/** So that a long list does not keep the installation's other checks waiting behind it. */
const mostQueued = 8;

export async function checkDependents(turn: Turn<"dependents">): Promise<TurnResult> {
  const { job, repository, queue } = turn;
  const stored = await queue.results.get(job.id);
  const plan: Plan | undefined = stored === undefined ? undefined : JSON.parse(stored);
  const forget = async (): Promise<undefined> => {
    if (plan) await queue.results.delete([job.id, ...partsOf(job, plan).map(({ id }) => id)]);
  };
  // A later job, perhaps for another base branch, has taken over the check run.
  if (plan && ((await queue.results.get(ownerKey(job))) ?? job.id) !== job.id) return forget();
  // Waiting costs no request.
  if (plan && (await queueMissing(turn, plan))) return "waiting";

  const read = await readConfig(repository);
  const config = hasDependents(read) ? read : undefined;
  const result = await publishCheck(turn, {
    kind: "dependents",
    judge: config && ((context) => judge(turn, context, config, plan)),
    excuse: (outcome) => unlessAdvisory(outcome, config ?? defaultConfig),
  });
  return result ?? forget();
}

function ownerKey(job: Turn<"dependents">["job"]): string {
  return `${laneOf(job)}/${job.subject.head}`;
}

async function judge(
  turn: Turn<"dependents">,
  context: CheckContext,
  config: Config,
  plan: Plan | undefined,
): Promise<Outcome | "waiting"> {
  const { job, repository, queue } = turn;
  const outcome = await outcomeOf(async (): Promise<Outcome | "waiting"> => {
    const comparison = plan?.comparison ?? (await chooseComparison(repository, job.subject, context));
    const change: Change = { subject: job.subject, comparison, config, lister: new TreeLister(repository) };
    if (plan) {
      const reports: Report[] = [];
      for (const { id } of partsOf(job, plan)) {
        const stored = await queue.results.get(id);
        if (stored === undefined) return "waiting";
        reports.push(JSON.parse(stored));
      }
      return concludeDependents(context, change, reports);
    }
    await queue.results.put(ownerKey(job), job.id);
    const dependents = [...new Set(config.dependents)];
    if (!(await touchesD(comparison.base, context, change))) {
      return concludeDependents(context, change, dependents.map(untouchedDependent));
    }
    await queue.results.put(job.id, JSON.stringify({ comparison, dependents } satisfies Plan));
    await queueMissing(turn, { comparison, dependents });
    return "waiting";
  });
  return outcome === "waiting" ? outcome : unlessAdvisory(outcome, config);
}

function partsOf(
  job: Turn<"dependents">["job"],
  { comparison, dependents }: Plan,
): Extract<Job, { task: "dependent" }>[] {
  const { base, result } = comparison;
  return dependents.map((where) => {
    const suffix = createHash("sha256").update(`${base} ${result} ${where}`).digest("hex").slice(0, 16);
    return { ...followingJob(job, suffix), task: "dependent", subject: job.subject, base, result, where };
  });
}

/** Whether any has no result yet. The queue drops a job that it already has, so this also replaces one that was lost. */
async function queueMissing({ job, queue }: Turn<"dependents">, plan: Plan): Promise<boolean> {
  const parts = partsOf(job, plan);
  const present = await Promise.all(parts.map(({ id }) => queue.results.has(id)));
  const missing = parts.filter((_, index) => !present[index]);
  for (const part of missing.slice(0, mostQueued)) await queue.add(part);
  return missing.length > 0;
}

/** Always ends by storing a report, if only one that says why there is none. */
export async function checkOneDependent(turn: Turn<"dependent">): Promise<TurnResult> {
  const { job, attempt, queue, log } = turn;
  const store = async (report: Report): Promise<undefined> =>
    void (await queue.results.put(job.id, JSON.stringify(report)));
  if (await queue.results.has(job.id)) return undefined;
  if (keepsCrashing(attempt)) return store(failedDependent(job.where, "its check failed repeatedly"));
  try {
    return await store(await analyse(turn));
  } catch (error) {
    if (error instanceof Superseded) return store(failedDependent(job.where, "its check was no longer needed"));
    const failure = new Failure(job, attempt, error, true);
    if (!failure.endsTheWork) return failure;
    log.error({ err: error }, "Leaving a dependent that could not be checked");
    return store(failedDependent(job.where, describeFault(error)));
  }
}

async function analyse(turn: Turn<"dependent">): Promise<Report> {
  const { repository } = turn;
  const { subject, base, result, where } = turn.job;
  await assertStillWanted(repository, subject);
  const config = await readConfig(repository);
  if (!hasDependents(config)) return failedDependent(where, "the configuration no longer asks for it");
  const comparison = { base, result, head: subject.head, notes: [] };
  const change = { subject, comparison, config, lister: new TreeLister(repository) };
  return withContext(turn, (context) => analyseDependent(context, change, where));
}
