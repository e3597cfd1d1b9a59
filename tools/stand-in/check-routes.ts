import { z } from "zod";
import { found, page, Refusal, type RepositoryRoute, validated } from "./exchange.js";
import { type CheckRun, nextId } from "./repository.js";

const text = (bytes: number): z.ZodType<string> =>
  z.string().refine((value) => Buffer.byteLength(value) <= bytes, `must be at most ${bytes} bytes`);

const annotationSchema = z
  .object({
    path: z.string().min(1),
    start_line: z.int().positive(),
    end_line: z.int().positive(),
    start_column: z.int().positive().optional(),
    annotation_level: z.enum(["notice", "warning", "failure"]),
    title: z.string().max(255).optional(),
    message: text(65_536),
  })
  .refine((a) => a.start_column === undefined || a.start_line === a.end_line, "columns need a single line");

const updateSchema = z
  .object({
    name: z.string().optional(),
    details_url: z.url().optional(),
    external_id: z.string().max(255).optional(),
    status: z.enum(["queued", "in_progress", "completed"]).optional(),
    conclusion: z
      .enum(["action_required", "cancelled", "failure", "neutral", "success", "skipped", "timed_out"])
      .optional(),
    output: z
      .object({
        title: z.string().max(255),
        summary: text(65_535),
        text: text(65_535).optional(),
        annotations: z.array(annotationSchema).max(50).default([]),
      })
      .optional(),
  })
  .refine(({ status, conclusion }) => status !== "completed" || conclusion, "a completed run needs a conclusion");

export const checkRoutes: readonly RepositoryRoute[] = [
  {
    pattern: /^GET \/commits\/(\w+)\/check-runs$/,
    permission: "checks",
    answer({ request, repository, parameter }) {
      const { check_name, app_id, filter } = Object.fromEntries(request.url.searchParams);
      const runs = repository
        .runsOn(found(repository.find(parameter)))
        .filter(({ name, appId }) => name === (check_name ?? name) && appId === Number(app_id ?? appId))
        .reverse()
        .slice(0, filter === "all" ? undefined : 1);
      return page(request, runs.map(runJson), (check_runs) => ({ total_count: runs.length, check_runs }));
    },
  },
  {
    pattern: /^POST \/check-runs$/,
    permission: "checks",
    answer({ request, repository, token }) {
      const { name, head_sha } = validated(z.object({ name: z.string(), head_sha: z.string() }), request);
      if (!repository.commits.has(head_sha)) throw new Refusal(422, `No commit found for SHA: ${head_sha}`);
      const blank = {
        external_id: null,
        details_url: null,
        status: "queued",
        conclusion: null,
        title: null,
        summary: null,
      };
      const run = { id: nextId(), appId: token.appId, name, head_sha, annotations: [], ...blank };
      update(run, validated(updateSchema, request));
      repository.checkRuns.push(run);
      return { status: 201, body: runJson(run) };
    },
  },
  {
    pattern: /^PATCH \/check-runs\/(\d+)$/,
    permission: "checks",
    answer({ request, repository, parameter, token }) {
      const run = found(repository.checkRuns.find(({ id }) => id === Number(parameter)));
      if (run.appId !== token.appId)
        throw new Refusal(403, "Invalid app_id - check run can only be modified by its app");
      update(run, validated(updateSchema, request));
      return { status: 200, body: runJson(run) };
    },
  },
];

function update(run: CheckRun, { output, ...fields }: z.infer<typeof updateSchema>): void {
  Object.assign(run, fields, fields.conclusion && { status: "completed" });
  if (fields.conclusion) run.completion = nextId();
  if (!output) return;
  run.title = output.title;
  run.summary = output.summary;
  run.annotations.push(...output.annotations);
}

function runJson({ appId, completion, title, summary, annotations, ...fields }: CheckRun): object {
  return { ...fields, app: { id: appId }, output: { title, summary, annotations_count: annotations.length } };
}
