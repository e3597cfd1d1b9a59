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
  readonly name: string;
  readonly head_sha: string;
  external_id: string | null;
  status: string;
  conclusion: string | null;
  title: string | null;
  summary: string | null;
  readonly annotations: Annotation[];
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
  private clock = Date.now();

  constructor(
    readonly fullName: string,
    files: Edits,
    readonly options: RepositoryOptions,
  ) {
    this.refs.set("main", this.store(makeCommit([], applyEdits(new Map(), files))));
  }

  find(ref: string): Commit | undefined {
    return this.refs.get(ref) ?? this.commits.get(ref);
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

  /** The diff that GitHub shows. */
  changesOf(pull: Pull, head = pull.head): ChangedFile[] {
    return changedFiles(mergeBase(this.tip(pull.baseRef), head)?.files ?? new Map(), head.files);
  }

  runsOn(commit: Commit): CheckRun[] {
    return this.checkRuns.filter(({ head_sha }) => head_sha === commit.sha);
  }

  private store(commit: Commit): Commit {
    this.commits.set(commit.sha, commit);
    for (const file of commit.files.values()) if (file.kind !== "submodule") this.blobs.set(file.id, file);
    return commit;
  }
}
