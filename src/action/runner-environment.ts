import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { z } from "zod";
import { InputError } from "../errors.js";
import type { RepositoryName } from "../github/client.js";
import { subjectOfEvent } from "../github/events.js";
import { commentEvents, readCommentEvent } from "../github/replies/events.js";
import type { Subject } from "../github/subject.js";
import { checkProxies } from "../network.js";
import { publicUrlSchema } from "../server/settings.js";

const variablesSchema = z.object({
  GITHUB_API_URL: z.string().default("https://api.github.com"),
  GITHUB_SERVER_URL: z.string().default("https://github.com"),
  GITHUB_REPOSITORY: z.string().regex(/^[^/]+\/[^/]+$/),
  GITHUB_EVENT_NAME: z.string(),
  GITHUB_EVENT_PATH: z.string(),
  GITHUB_SHA: z.string().optional(),
  GITHUB_WORKSPACE: z.string().optional(),
  GITHUB_RUN_ID: z.string().default("0"),
  GITHUB_RUN_ATTEMPT: z.string().default("1"),
  GITHUB_STEP_SUMMARY: z.string().optional(),
  GITHUB_OUTPUT: z.string().optional(),
  RUNNER_TEMP: z.string().default(tmpdir()),
  // scripts/action.mjs passes the inputs in these.
  BINDWATCH_TOKEN: z.string(),
  BINDWATCH_COMMENT_AUTHOR: z.string().default("github-actions[bot]"),
  BINDWATCH_REGISTRY_URL: z.url().optional(),
  BINDWATCH_RERUN_WORKFLOW: z.string().default("bindwatch.yml"),
  BINDWATCH_PUBLIC_GITHUB_URL: publicUrlSchema,
});

export interface RunnerEnvironment {
  readonly variables: z.infer<typeof variablesSchema>;
  readonly repository: RepositoryName;
  /** Outlives the run. Any pull request's job may read it, so it is not for what is private to another repository. */
  readonly cacheFolder?: string;
  /** Undefined for a push of a tag, a deletion, an edit of a closed pull request, or a comment. */
  readonly subject: Subject | undefined;
  /** The pull request that is to be checked because of a comment on it. */
  readonly comment?: { readonly number: number; readonly hasCommand: boolean };
}

export function readRunnerEnvironment(environment: Readonly<Record<string, string | undefined>>): RunnerEnvironment {
  const { data: variables, error } = variablesSchema.safeParse(
    Object.fromEntries(Object.entries(environment).filter(([, value]) => value)),
  );
  if (error) throw new InputError(`${String(error.issues[0]?.path[0])} is not set, or is not valid`);
  checkProxies(environment);
  const event = variables.GITHUB_EVENT_NAME;
  if (!["pull_request", "merge_group", "push", ...commentEvents].includes(event)) {
    throw new InputError(`bindwatch runs on pull_request, merge_group, push and comments, but this event is ${event}`);
  }
  const [owner = "", repo = ""] = variables.GITHUB_REPOSITORY.split("/");
  const payload: unknown = JSON.parse(readFileSync(variables.GITHUB_EVENT_PATH, "utf8"));
  const read = commentEvents.includes(event) ? readCommentEvent(payload) : undefined;
  // A review comment's job is shown on the head commit, where passing unchecked could hide a failure.
  const comment = read?.hasCommand || event === "pull_request_review_comment" ? read : undefined;
  return { variables, repository: { owner, repo }, subject: subjectOfEvent(event, payload), comment };
}
