import type { Repository } from "./client.js";
import type { CheckRequest } from "./events.js";
import type { Outcome } from "./outcome.js";
import { encodeExternalId, externalIdPrefix } from "./subject.js";

/** Branch protection rules name it, so it must never change. */
const checkName = "bindwatch";
const annotationsPerRequest = 50;

type ListedRun = Awaited<
  ReturnType<Repository["octokit"]["rest"]["checks"]["listForRef"]>
>["data"]["check_runs"][number];

/** Our runs on a commit, newest first. */
export async function listCheckRuns({ octokit, name }: Repository, ref: string, app_id?: number): Promise<ListedRun[]> {
  const query = { ...name, ref, app_id, check_name: checkName, filter: "all", per_page: 100 } as const;
  return (await octokit.paginate(octokit.rest.checks.listForRef, query)).sort((a, b) => Number(b.id) - Number(a.id));
}

/**
 * The check run of one request. GitHub holds all of its state, so that however often a request is repeated or
 * interrupted, one run is completed and each annotation is sent once.
 */
export class CheckRun {
  private constructor(
    private readonly repository: Repository,
    private readonly head: string,
    private readonly externalId: string,
    private running: { id: number; annotated: number } | undefined,
    /** An earlier result, which stays unless ours differs. */
    private readonly standing: ListedRun | undefined,
  ) {}

  /** Shows the check as in progress. Undefined if this delivery has already been answered. */
  static async open(
    repository: Repository,
    { subject, fresh }: CheckRequest,
    delivery: string,
    appId?: number,
  ): Promise<CheckRun | undefined> {
    const externalId = encodeExternalId(subject, delivery);
    const runs = (await listCheckRuns(repository, subject.head, appId)).filter(({ external_id }) =>
      external_id?.startsWith(externalIdPrefix(subject)),
    );
    if (runs.some((run) => run.external_id === externalId && run.status === "completed")) return undefined;

    const unfinished = runs.find(({ status }) => status !== "completed");
    const running = unfinished && { id: Number(unfinished.id), annotated: unfinished.output.annotations_count };
    const standing = fresh || running ? undefined : runs[0];
    const run = new CheckRun(repository, subject.head, externalId, running, standing);
    if (!running && !standing) await run.create();
    return run;
  }

  async complete(outcome: Outcome): Promise<void> {
    const { conclusion, title, summary, annotations } = outcome;
    const { standing } = this;
    const { octokit, name } = this.repository;
    if (standing && conclusion === "cancelled") return;
    if (standing && hasResult(standing, outcome)) {
      if (standing.output.summary === summary) return;
      await octokit.rest.checks.update({ ...name, check_run_id: Number(standing.id), output: { title, summary } });
      return;
    }

    const running = this.running ?? (await this.create());
    // An update appends its annotations, so an interrupted run carries on from those that GitHub has.
    for (let isLast = false; !isLast; ) {
      const batch = annotations.slice(running.annotated, running.annotated + annotationsPerRequest);
      isLast = running.annotated + batch.length >= annotations.length;
      await octokit.rest.checks.update({
        ...name,
        check_run_id: running.id,
        output: { title, summary, annotations: batch },
        ...(isLast && { status: "completed", conclusion, external_id: this.externalId }),
      });
      running.annotated += batch.length;
    }
  }

  private async create(): Promise<{ id: number; annotated: number }> {
    const { octokit, name } = this.repository;
    const run = { name: checkName, head_sha: this.head, external_id: this.externalId, status: "in_progress" } as const;
    const { data } = await octokit.rest.checks.create({ ...name, ...run });
    this.running = { id: Number(data.id), annotated: 0 };
    return this.running;
  }
}

/** Annotations cannot be taken back, so a different result needs a run of its own. A summary can be replaced. */
function hasResult({ conclusion, output }: ListedRun, outcome: Outcome): boolean {
  return (
    conclusion === outcome.conclusion &&
    output.title === outcome.title &&
    output.annotations_count === outcome.annotations.length
  );
}
