import type { Repository } from "./client.js";
import { unlessRefused } from "./errors.js";
import type { CheckRequest } from "./events.js";
import type { Outcome } from "./outcome.js";
import { decodeExternalId, encodeExternalId, externalIdPrefix, type Subject } from "./subject.js";

/** Branch protection rules name these, so they must never change. */
export const checkNames = { own: "bindwatch", dependents: "bindwatch dependents" } as const;
const annotationsPerRequest = 50;

type ListedRun = Awaited<
  ReturnType<Repository["octokit"]["rest"]["checks"]["listForRef"]>
>["data"]["check_runs"][number];

/** Whose calls a check is about. */
export type CheckKind = keyof typeof checkNames;

export interface RunOrigin {
  readonly kind: CheckKind;
  /** The webhook, or the attempt at a workflow's run, that asked for the check. */
  readonly delivery: string;
  readonly appId?: number;
  /** An earlier attempt may have published its verdict and left other work undone. */
  readonly isResumed?: boolean;
}

export function kindOfCheckNamed(name: string | undefined): CheckKind {
  return name?.startsWith(checkNames.dependents) ? "dependents" : "own";
}

/** GitHub heeds only a name's latest run on a commit, so a push steps aside for a pull request or a merge group. */
function besideName(kind: CheckKind): string {
  return `${checkNames[kind]} (push)`;
}

/** Our runs on a commit, newest first. */
export async function listCheckRuns(
  { octokit, name }: Repository,
  ref: string,
  app_id: number | undefined,
  kind: CheckKind,
  withThoseBeside = true,
): Promise<ListedRun[]> {
  const runs: ListedRun[] = [];
  for (const check_name of [checkNames[kind], ...(withThoseBeside ? [besideName(kind)] : [])]) {
    const query = { ...name, ref, app_id, check_name, filter: "all", per_page: 100 } as const;
    runs.push(...(await octokit.paginate(octokit.rest.checks.listForRef, query)));
  }
  return runs.sort((a, b) => Number(b.id) - Number(a.id));
}

/**
 * The check run of one request. GitHub holds all of its state, so that however often a request is repeated or
 * interrupted, one run is completed and each annotation is sent once.
 */
export class CheckRun {
  private name: string;
  private externalId: string;
  private running: { id: number; annotated: number } | undefined;
  /** An earlier result, which stays unless ours differs. */
  private standing: ListedRun | undefined;

  private constructor(
    private readonly repository: Repository,
    private readonly subject: Subject,
    private readonly origin: RunOrigin,
  ) {
    this.name = checkNames[origin.kind];
    this.externalId = encodeExternalId(subject, origin.delivery);
  }

  /** Shows the check as in progress. Undefined if this delivery has already been answered. */
  static async open(
    repository: Repository,
    { subject, fresh }: CheckRequest,
    origin: RunOrigin,
  ): Promise<CheckRun | undefined> {
    const run = new CheckRun(repository, subject, origin);
    const all = await listCheckRuns(repository, subject.head, origin.appId, origin.kind, subject.kind === "push");
    const own = all.filter(({ external_id }) => external_id?.startsWith(externalIdPrefix(subject)));
    const isAnswered = own.some(({ external_id, status }) => external_id === run.externalId && status === "completed");
    if (isAnswered && !origin.isResumed) return undefined;

    if (subject.kind === "push" && all.some(judgesAMerge)) run.name = besideName(origin.kind);
    const needsNewRun = fresh && !isAnswered;
    const unfinished = own.find(({ status }) => status !== "completed");
    if (unfinished) {
      run.running = { id: Number(unfinished.id), annotated: unfinished.output.annotations_count };
      // The request that opened it may be tried again, and must then see that it has been answered.
      if (!needsNewRun) run.externalId = unfinished.external_id ?? run.externalId;
    } else if (own[0] && !needsNewRun) run.standing = own[0];
    else await run.create();
    return run;
  }

  /** Whether a verdict stands, which a failure to check again need not replace. */
  get hasVerdict(): boolean {
    return this.standing !== undefined && this.standing.conclusion !== "cancelled";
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
    if (conclusion !== "cancelled") await this.movePushesAside();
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
    const { repository, subject } = this;
    const { data } = await repository.octokit.rest.checks.create({
      ...repository.name,
      name: this.name,
      head_sha: subject.head,
      external_id: this.externalId,
      // Without it, GitHub links to the App's home page, which is a server that shows nothing.
      details_url: `${repository.url}/${subject.kind === "pull" ? `pull/${subject.number}/files` : `commit/${subject.head}`}`,
      status: "in_progress",
    });
    this.running = { id: Number(data.id), annotated: 0 };
    return this.running;
  }

  /** Two checks of one commit may start at once. Each looks after making its run, so at least one sees both. */
  private async movePushesAside(): Promise<void> {
    const { octokit, name } = this.repository;
    const { appId, kind } = this.origin;
    const runs = await listCheckRuns(this.repository, this.subject.head, appId, kind, false);
    if (!runs.some(judgesAMerge)) return;
    for (const { id } of runs.filter((run) => subjectKindOf(run) === "push")) {
      // The Action sees the App's runs too, and may not change them.
      await unlessRefused(
        [403],
        octokit.rest.checks.update({ ...name, check_run_id: Number(id), name: besideName(kind) }),
      );
    }
  }
}

function subjectKindOf({ external_id, head_sha }: ListedRun): Subject["kind"] | undefined {
  return decodeExternalId(external_id, head_sha)?.kind;
}

function judgesAMerge(run: ListedRun): boolean {
  return (subjectKindOf(run) ?? "push") !== "push" && run.conclusion !== "cancelled";
}

/** Annotations cannot be taken back, so a different result needs a run of its own. A summary can be replaced. */
function hasResult({ conclusion, output }: ListedRun, outcome: Outcome): boolean {
  return (
    conclusion === outcome.conclusion &&
    output.title === outcome.title &&
    output.annotations_count === outcome.annotations.length
  );
}
