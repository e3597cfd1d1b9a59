import type { Finding, Report } from "../../findings/report.js";
import type { Repository } from "../client.js";
import { commitsBetween } from "../commits.js";
import type { Comparison } from "../comparison.js";
import type { Comment, PullComments } from "../conversation/comments.js";
import { codesShownTo } from "../conversation/record.js";
import { statusOf } from "../errors.js";
import { acceptCommand, codeOf, readCommands } from "./command.js";

/** Each costs a request. */
const mostCommitsOfPush = 250;

/** Sets aside the findings that someone with write access has accepted in this pull request, and says who did. */
export async function applyReplies(repository: Repository, comments: PullComments, report: Report): Promise<Report> {
  const open = new Set(report.findings.map(codeOf));
  const notes = new Set<string>();
  const aimless = new Set<string>();
  const access = new Map<string, boolean | undefined>();
  for (const comment of comments.others) {
    const { login } = comment;
    if (login === undefined) continue;
    const named = codesAcceptedBy(comment, comments);
    if (named?.length === 0) aimless.add(login);
    const codes = named?.filter((code) => open.has(code)) ?? [];
    if (codes.length === 0) continue;
    if (!access.has(login)) access.set(login, await mayWrite(repository, login));
    if (access.get(login)) for (const code of codes) open.delete(code);
    notes.add(remarkOn(login, access.get(login), comments.number));
  }
  for (const login of open.size > 0 ? aimless : []) {
    notes.add(`The \`${acceptCommand}\` by \`${login}\` is no reply to a finding, and gives no code.`);
  }
  const isOpen = (finding: Finding): boolean => open.has(codeOf(finding));
  return {
    ...report,
    findings: report.findings.filter(isOpen),
    accepted: [...report.accepted, ...report.findings.filter((finding) => !isOpen(finding))],
    notes: [...notes, ...report.notes],
  };
}

/** The pull requests that a merge group holds or that a push has merged, the latest first. */
export async function* pullsBroughtBy(repository: Repository, comparison: Comparison): AsyncGenerator<number> {
  const { base, head, pulls } = comparison;
  if (pulls) return yield* pulls.toReversed();
  const { octokit, name } = repository;
  const seen = new Set<number>();
  const commits = new Set([head, ...(await commitsBetween(repository, base, head)).reverse()]);
  for (const commit_sha of [...commits].slice(0, mostCommitsOfPush)) {
    const { data } = await octokit.rest.repos.listPullRequestsAssociatedWithCommit({ ...name, commit_sha });
    for (const { number, merged_at } of data) {
      if (merged_at && !seen.has(number)) yield number;
      seen.add(number);
    }
  }
}

/** Undefined if it holds no command. */
function codesAcceptedBy({ id, body }: Comment, { own }: PullComments): string[] | undefined {
  const shown = (): string[] =>
    [...own.values()]
      .filter(({ replies }) => replies.some((reply) => reply.id === id && reply.body === body))
      .flatMap(({ record }) => codesShownTo(record, id));
  const commands = readCommands(body);
  return commands.length > 0 ? commands.flatMap((codes) => (codes.length > 0 ? codes : shown())) : undefined;
}

/** Undefined if the token may not ask. A comment's `author_association` would count members who may only read. */
async function mayWrite({ octokit, name }: Repository, username: string): Promise<boolean | undefined> {
  try {
    const { data } = await octokit.rest.repos.getCollaboratorPermissionLevel({ ...name, username });
    return data.permission === "admin" || data.permission === "write";
  } catch (error) {
    if (statusOf(error) === 404) return false;
    if (statusOf(error) === 403) return undefined;
    throw error;
  }
}

function remarkOn(login: string, mayWrite: boolean | undefined, pull: number): string {
  if (mayWrite) return `Accepted by \`${login}\` in pull request ${pull}.`;
  const reason = mayWrite === false ? "that needs write access" : "the token may not ask who has write access";
  return `The \`${acceptCommand}\` by \`${login}\` does not count, because ${reason}.`;
}
