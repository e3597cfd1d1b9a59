import { z } from "zod";
import { followLine } from "./commits.js";
import { pullJson } from "./events.js";
import {
  type ApiResponse,
  found,
  page,
  Refusal,
  type RepositoryCall,
  type RepositoryRoute,
  validated,
} from "./exchange.js";
import { type Comment, nextId, type Pull, type ReviewComment } from "./repository.js";

const maxListedFiles = 3000;
const body = z.string().min(1).max(65_536);
const commit_id = z.string();
const anchoredSchema = z.object({
  body,
  path: z.string(),
  line: z.int(),
  side: z.enum(["LEFT", "RIGHT"]).default("RIGHT"),
});
// Without an event, GitHub would keep the review pending and refuse the next.
const reviewSchema = z.object({ commit_id, body, event: z.literal("COMMENT"), comments: z.array(anchoredSchema) });

const route = (pattern: RegExp, answer: (call: RepositoryCall, pull: Pull) => ApiResponse): RepositoryRoute => ({
  pattern,
  permission: "pull_requests",
  answer: (call) => answer(call, found(call.repository.pulls[Number(call.parameter) - 1])),
});

const editRoute = (pattern: RegExp, commentsOf: (pull: Pull) => Comment[]): RepositoryRoute => ({
  pattern,
  permission: "pull_requests",
  answer({ request, repository, parameter }) {
    const comment = found(repository.pulls.flatMap(commentsOf).find(({ id }) => id === Number(parameter)));
    comment.body = validated(z.object({ body }), request).body;
    return { status: 200, body: comment };
  },
});

export const pullRoutes: readonly RepositoryRoute[] = [
  route(/^GET \/pulls\/(\d+)$/, ({ repository }, pull) => ({ status: 200, body: pullJson(repository, pull) })),
  route(/^GET \/pulls\/(\d+)\/files$/, (call, pull) =>
    page(call.request, call.repository.changesOf(pull).slice(0, maxListedFiles)),
  ),
  route(/^GET \/pulls\/(\d+)\/comments$/, (call, pull) =>
    page(
      call.request,
      pull.reviewComments.map((comment) => ({ ...comment, line: lineNow(call, pull, comment) })),
    ),
  ),
  route(/^GET \/issues\/(\d+)\/comments$/, ({ request }, pull) => page(request, pull.comments)),
  route(/^GET \/issues\/(\d+)\/events$/, ({ request }, pull) =>
    page(
      request,
      pull.events.map((event) => ({ event })),
    ),
  ),
  {
    pattern: /^GET \/commits\/(\w+)\/pulls$/,
    permission: "pull_requests",
    answer({ request, repository, parameter }) {
      const pulls = repository.pulls.filter(({ landed, head }) => [landed?.sha, head.sha].includes(parameter));
      return page(
        request,
        pulls.map(({ number, state, updatedAt }) => ({ number, merged_at: state === "merged" ? updatedAt : null })),
      );
    },
  },
  route(/^POST \/pulls\/(\d+)\/reviews$/, (call, pull) => {
    const review = validated(reviewSchema, call.request);
    pull.reviewComments.push(...review.comments.map((comment) => anchored(call, pull, review.commit_id, comment)));
    pull.reviews.push(written(call, review.body));
    return { status: 200, body: pull.reviews.at(-1) };
  }),
  route(/^POST \/pulls\/(\d+)\/comments$/, (call, pull) => {
    const comment = validated(anchoredSchema.extend({ commit_id }), call.request);
    pull.reviewComments.push(anchored(call, pull, comment.commit_id, comment));
    return { status: 201, body: pull.reviewComments.at(-1) };
  }),
  route(/^POST \/issues\/(\d+)\/comments$/, (call, pull) => {
    pull.comments.push(written(call, validated(z.object({ body }), call.request).body));
    return { status: 201, body: pull.comments.at(-1) };
  }),
  editRoute(/^PATCH \/pulls\/comments\/(\d+)$/, (pull) => pull.reviewComments),
  editRoute(/^PATCH \/issues\/comments\/(\d+)$/, (pull) => pull.comments),
];

/** GitHub moves a comment with its line, and gives it none once that line has been edited. */
function lineNow({ repository }: RepositoryCall, pull: Pull, comment: ReviewComment): number | undefined {
  const { path, line, side, commit_id } = comment;
  return side === "LEFT"
    ? line
    : followLine(repository.tip(commit_id).files.get(path), pull.head.files.get(path), line);
}

function written({ token }: RepositoryCall, body: string): Comment {
  return { id: nextId(), user: { login: token.login }, body };
}

function anchored(
  call: RepositoryCall,
  pull: Pull,
  commit_id: string,
  comment: z.infer<typeof anchoredSchema>,
): ReviewComment {
  const { path, line, side } = comment;
  const head = call.repository.commits.get(commit_id);
  const patch = head && call.repository.changesOf(pull, head).find(({ filename }) => filename === path)?.patch;
  const ranges = patch?.matchAll(side === "LEFT" ? /^@@ -(\d+),(\d+)/gm : /^@@ \S+ \+(\d+),(\d+)/gm) ?? [];
  const isInDiff = [...ranges].some(
    ([, start, lines]) => line >= Number(start) && line < Number(start) + Number(lines),
  );
  if (!isInDiff) throw new Refusal(422, "Line could not be resolved");
  return { ...written(call, comment.body), path, line, side, commit_id };
}
