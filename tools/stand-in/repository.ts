import {
  applyEdits,
  type ChangedFile,
  type Commit,
  changedFiles,
  type Edits,
  type Files,
  makeCommit,
  merge,
  mergeBase,
  type StoredFile,
} from "./commits.js";

export interface Comment {
  readonly id: number;
  readonly user: { readonly login: string };
  body: string;
}

export interface ReviewComment extends Comment {
  readonly path: string;
  readonly line: number;
  readonly side: "LEFT" | "RIGHT";
  readonly commit_id: string;
  readonly in_reply_to_id?: number;
}

export interface Pull {
  readonly number: number;
  state: "open" | "closed" | "merged";
  baseRef: string;
  head: Commit;
  /** `pending` while GitHub is still working it out. */
  testMerge: Commit | "conflict" | "pending";
  updatedAt: string;
  /** The kinds of the events on its timeline. */
  readonly events: string[];
  /** What merging it added to the base branch. */
  landed?: Commit;
  readonly reviews: Comment[];
  readonly reviewComments: ReviewComment[];
  readonly comments: Comment[];
}

export interface Annotation {
  readonly path: string;
  readonly start_line: number;
  readonly annotation_level: string;
  readonly title?: string;
  readonly message: string;
}

export interface CheckRun {
  readonly id: number;
  readonly appId: number;
  name: string;
  readonly head_sha: string;
  external_id: string | null;
  details_url: string | null;
  /** Orders runs by when they were completed. */
  completion?: number;
  status: string;
  conclusion: string | null;
  title: string | null;
  summary: string | null;
  readonly annotations: Annotation[];
}

export interface WorkflowRun {
  readonly id: number;
  readonly path: string;
  readonly event: string;
  readonly head_sha: string;
  status: string;
  conclusion: string | null;
}

export interface RepositoryOptions {
  readonly installation?: number;
  readonly private?: boolean;
}

let lastId = 1000;

export function nextId(): number {
  return ++lastId;
}

/** A repository as GitHub keeps it. As on GitHub, a fork's commits can be read through it. */
export class Repository {
  readonly id = nextId();
  readonly refs = new Map<string, Commit>();
  readonly commits = new Map<string, Commit>();
  readonly blobs = new Map<string, StoredFile>();
  /** Folders that a listing has named. */
  readonly trees = new Map<string, Files>();
  readonly pulls: Pull[] = [];
  readonly checkRuns: CheckRun[] = [];
  readonly workflowRuns: WorkflowRun[] = [];
  /** Everyone else may only read. */
  readonly collaborators = new Map<string, "admin" | "write" | "read">();
  private clock = Date.now();

  constructor(
    readonly fullName: string,
    files: Edits,
    readonly options: RepositoryOptions,
  ) {
    this.refs.set("main", this.store(makeCommit([], applyEdits(new Map(), files))));
  }

  find(ref: string): Commit | undefined {
    return this.refs.get(ref === "HEAD" ? "main" : ref) ?? this.commits.get(ref);
  }

  tip(ref = "main"): Commit {
    const commit = this.find(ref);
    if (!commit) throw new Error(`${this.fullName} has no ${ref}`);
    return commit;
  }

  /** A commit that no branch points to. */
  commit(parent: Commit, edits: Edits): Commit {
    return this.store(makeCommit([parent], applyEdits(parent.files, edits)));
  }

  push(edits: Edits, branch = "main"): Commit {
    const commit = this.commit(this.refs.get(branch) ?? this.tip(), edits);
    this.refs.set(branch, commit);
    return commit;
  }

  openPull(edits: Edits): Pull {
    const head = this.commit(this.tip(), edits);
    const pull: Pull = {
      number: this.pulls.length + 1,
      state: "open",
      baseRef: "main",
      head,
      testMerge: "pending",
      updatedAt: "",
      events: [],
      reviews: [],
      reviewComments: [],
      comments: [],
    };
    this.pulls.push(pull);
    this.updatePull(pull);
    return pull;
  }

  pushToPull(pull: Pull, edits: Edits): void {
    this.updatePull(pull, this.commit(pull.head, edits));
  }

  /** Moves the head, if one is given, and rebuilds the test merge. */
  updatePull(pull: Pull, head = pull.head): void {
    const merged = merge(this.tip(pull.baseRef), head);
    pull.head = head;
    pull.testMerge = merged ? this.store(merged) : "conflict";
    this.clock += 1000;
    pull.updatedAt = new Date(this.clock).toISOString();
  }

  /** The test merge stays as it was until `updatePull`, as GitHub takes its time to rebuild it. */
  retarget(pull: Pull, branch: string): void {
    pull.baseRef = branch;
    pull.events.push("base_ref_changed");
  }

  /** Adds it to the merge queue, behind the entry on the branch `ahead`. Gives its own entry's branch. */
  enqueue(pull: Pull, ahead = pull.baseRef): string {
    const branch = `gh-readonly-queue/${pull.baseRef}/pr-${pull.number}-${this.tip(ahead).sha}`;
    this.refs.set(branch, this.squash(pull, this.tip(ahead)));
    return branch;
  }

  /** Squashes it onto its base branch. */
  mergePull(pull: Pull): Commit {
    pull.landed = this.squash(pull, this.tip(pull.baseRef));
    pull.state = "merged";
    this.refs.set(pull.baseRef, pull.landed);
    return pull.landed;
  }

  /** A person's reply in a thread, or else a comment on the pull request as a whole. */
  reply(pull: Pull, login: string, body: string, thread?: ReviewComment): Comment | ReviewComment {
    const comment = { id: nextId(), user: { login }, body };
    if (!thread) {
      pull.comments.push(comment);
      return comment;
    }
    const reply = { ...thread, ...comment, in_reply_to_id: thread.id };
    pull.reviewComments.push(reply);
    return reply;
  }

  /** The diff that GitHub shows. */
  changesOf(pull: Pull, head = pull.head): ChangedFile[] {
    return changedFiles(mergeBase(this.tip(pull.baseRef), head)?.files ?? new Map(), head.files);
  }

  runsOn(commit: Commit): CheckRun[] {
    return this.checkRuns.filter(({ head_sha }) => head_sha === commit.sha);
  }

  /** The run that a rule which requires this name goes by: an unfinished one, or else the last to be completed. */
  requiredRun(commit: Commit, name = "bindwatch"): CheckRun | undefined {
    const order = ({ completion }: CheckRun): number => completion ?? Number.MAX_SAFE_INTEGER;
    const named = this.runsOn(commit).filter((run) => run.name === name);
    return named.sort((a, b) => order(b) - order(a))[0];
  }

  private squash(pull: Pull, onto: Commit): Commit {
    const merged = merge(onto, pull.head);
    if (!merged) throw new Error(`Pull request ${pull.number} has conflicts`);
    return this.store(makeCommit([onto], merged.files));
  }

  private store(commit: Commit): Commit {
    this.commits.set(commit.sha, commit);
    for (const file of commit.files.values()) if (file.kind !== "submodule") this.blobs.set(file.id, file);
    return commit;
  }
}
