import { readJson } from "../../dependencies/dub-settings.js";
import { member } from "../../dependencies/untyped.js";

/** What a CI service says that the checked-out commit is a change to. */
export interface CiBase {
  /** The commit just before the change. */
  readonly commit?: string;
  /** The branch that the change is to be merged into. */
  readonly branch?: string;
  /** For a push: what the branch was before it. */
  readonly beforePush?: string;
}

/** GitHub and Forgejo, GitLab, Bitbucket, Azure, Jenkins, Buildkite, Woodpecker and Cirrus. */
const branchVariables = [
  "GITHUB_BASE_REF",
  "CI_MERGE_REQUEST_TARGET_BRANCH_NAME",
  "BITBUCKET_PR_DESTINATION_BRANCH",
  "SYSTEM_PULLREQUEST_TARGETBRANCH",
  "CHANGE_TARGET",
  "BUILDKITE_PULL_REQUEST_BASE_BRANCH",
  "CI_COMMIT_TARGET_BRANCH",
  "CIRRUS_BASE_BRANCH",
];

/** A new branch has a former commit of all zeros. */
function commitIn(value: unknown): string | undefined {
  return typeof value === "string" && /^(?!0+$)[\da-f]{40,64}$/.test(value) ? value : undefined;
}

export function ciBase(environment: NodeJS.ProcessEnv = process.env): CiBase {
  const { GITHUB_EVENT_PATH, CI_MERGE_REQUEST_DIFF_BASE_SHA, CI_COMMIT_BEFORE_SHA, CI_DEFAULT_BRANCH } = environment;
  const event = GITHUB_EVENT_PATH ? readJson(GITHUB_EVENT_PATH) : undefined;
  const branch = [
    ...branchVariables.map((name) => environment[name]),
    member(member(member(event, "pull_request"), "base"), "ref"),
    member(member(event, "repository"), "default_branch"),
    CI_DEFAULT_BRANCH,
  ].find((name) => typeof name === "string" && name !== "");
  return {
    commit: commitIn(CI_MERGE_REQUEST_DIFF_BASE_SHA) ?? commitIn(member(member(event, "merge_group"), "base_sha")),
    branch: typeof branch === "string" ? branch.replace(/^refs\/heads\//, "") : undefined,
    beforePush: member(event, "pull_request") ? undefined : commitIn(CI_COMMIT_BEFORE_SHA ?? member(event, "before")),
  };
}
