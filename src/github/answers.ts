import { z } from "zod";

// Octokit gives an empty or partial text for a body that breaks off, and its paginator takes that for an empty list.
// These name only what we cannot do without, so that GitHub is free to change the rest.

/** An answer that cannot be GitHub's whole answer. It has no status, so it counts as a fault that may pass. */
export class MalformedAnswer extends Error {
  override readonly name: string = "MalformedAnswer";

  constructor() {
    super("GitHub's answer was cut off or malformed");
  }
}

const id = z.union([z.number(), z.bigint()]);
const text = z.string();
const identified = z.object({ id });
const commit = z.object({ sha: text });
const comment = z.object({ id, body: text.optional(), user: z.object({ login: text }).nullable() });
const checkRun = z.object({ id, status: text, output: z.object({ annotations_count: z.number() }) });
const content = z.union([
  z.array(z.unknown()),
  z.object({ type: z.literal("file"), encoding: text, content: text }),
  z.object({ type: text.refine((type) => type !== "file") }),
]);

/** By the method and the end of the path, because a later page's address names the repository by its id. */
const shapes: readonly (readonly [RegExp, z.ZodType])[] = [
  [/^GET .*\/contents\//, content],
  [/^GET .*\/git\/ref\//, z.object({ object: commit })],
  [/^GET .*\/git\/matching-refs\//, z.array(z.object({ ref: text, object: commit }))],
  [/^GET .*\/compare\//, z.object({ merge_base_commit: commit, commits: z.array(commit).optional() })],
  [/^GET .*\/git\/commits\/\w+$/, z.object({ parents: z.array(commit) })],
  [
    /^GET .*\/git\/trees\/\w+$/,
    z.object({ truncated: z.boolean(), tree: z.array(z.object({ path: text, sha: text, type: text })) }),
  ],
  [/^GET .*\/commits\/\w+\/check-runs$/, z.object({ total_count: z.number(), check_runs: z.array(checkRun) })],
  [/^GET .*\/commits\/\w+\/pulls$/, z.array(z.object({ number: z.number() }))],
  [/^GET .*\/pulls\/\d+$/, z.object({ state: text, head: commit, base: z.object({ sha: text, ref: text }) })],
  [/^GET .*\/pulls\/\d+\/files$/, z.array(z.object({ filename: text }))],
  [/^GET .*\/(pulls|issues)\/\d+\/comments$/, z.array(comment)],
  [/^GET .*\/issues\/\d+\/events$/, z.array(z.object({ event: text.optional() }))],
  [/^GET .*\/collaborators\/[^/]+\/permission$/, z.object({ permission: text })],
  [/^GET .*\/workflows\/[^/]+\/runs$/, z.object({ workflow_runs: z.array(identified) })],
  [/^GET .*\/repos\/[^/]+\/[^/]+$/, z.object({ private: z.boolean() })],
  [/^GET .*\/app\/hook\/deliveries$/, z.array(z.object({ id, guid: text, delivered_at: text }))],
  [/^GET .*\/app$/, z.object({ slug: text })],
  [/^POST .*\/access_tokens$/, z.object({ token: text, expires_at: text })],
  [/^POST .*\/conversions$/, z.object({ id, pem: text })],
  [/^(POST|PATCH) .*\/(check-runs|reviews|comments)(\/\d+)?$/, identified],
];

/** Undefined for a request whose answer we do not read. */
export function shapeOfAnswer(method: string, url: string): z.ZodType | undefined {
  const line = `${method} ${new URL(url).pathname}`;
  return shapes.find(([pattern]) => pattern.test(line))?.[1];
}

export const refusalShape = z.object({ message: text });
