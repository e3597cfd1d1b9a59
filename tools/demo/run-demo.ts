import { configPath } from "../../src/config/config.js";
import { InputError } from "../../src/errors.js";
import { checkNames } from "../../src/github/check-run.js";
import { changedPaths } from "../../src/trees/changes.js";
import { Repository as GitRepository } from "../../src/trees/git/repository.js";
import { filesOf, hostStandardLibrary } from "../stand-in/checkout.js";
import type { ChangedFile, Edits } from "../stand-in/commits.js";
import {
  dependentFiles,
  exampleFiles,
  exampleHijack,
  libraryChange,
  libraryConfig,
  libraryFiles,
} from "../stand-in/example.js";
import { StandIn } from "../stand-in/github.js";
import type { CheckRun, Pull, Repository } from "../stand-in/repository.js";
import { runApp } from "../stand-in/run-app.js";

export interface DemoOptions {
  /** A git checkout, whose uncommitted changes are the pull request. Default: the example. */
  readonly checkout?: string;
  /** For the stand-in to serve as Phobos. */
  readonly stdlib?: string;
}

export interface DemoResult {
  readonly repository: string;
  readonly changes: readonly ChangedFile[];
  readonly pull: Pull;
  readonly runs: readonly CheckRun[];
}

/** What the stand-in holds after the real App has checked a checkout's change, or an application's and a library's. */
export async function runDemo(
  { checkout, stdlib }: DemoOptions,
  say: (line: string) => void,
): Promise<[DemoResult, ...DemoResult[]]> {
  const github = new StandIn();
  if (stdlib !== undefined) hostStandardLibrary(github, stdlib);
  const [files, edits] = checkout === undefined ? [exampleFiles, exampleHijack] : uncommittedChange(checkout);
  const repository = github.addRepository("example/project", { [configPath]: "", ...files });
  const pull = repository.openPull(edits);
  const app = await runApp(github, { BINDWATCH_RECOVERY_SECONDS: "0" });
  try {
    say(`Started \`bindwatch serve\` at ${app.process.url}, and a stand-in for GitHub at ${app.githubUrl}.`);
    if (stdlib === undefined) say("The stand-in has no Phobos, so the App will use its embedded index and say so.");
    await app.check(repository, pull);
    say(`Delivered a signed pull_request webhook. The App made ${github.requests.length} API requests.`);
    if (checkout !== undefined) return [resultOf(repository, pull)];

    const library = github.addRepository("example/shapes", { ...libraryFiles, ...libraryConfig(["someone/painter"]) });
    github.addRepository("someone/painter", dependentFiles("painter"), {});
    const libraryPull = library.openPull(libraryChange);
    await app.check(library, libraryPull, checkNames.dependents);
    say("Delivered another, for a library that names a dependent.");
    return [resultOf(repository, pull), resultOf(library, libraryPull)];
  } finally {
    await app.stop();
  }
}

function resultOf(repository: Repository, pull: Pull): DemoResult {
  return {
    repository: repository.fullName,
    changes: repository.changesOf(pull),
    pull,
    runs: repository.runsOn(pull.head),
  };
}

function uncommittedChange(checkout: string): [Edits, Edits] {
  const git = new GitRepository(checkout);
  const [committed, working] = [git.tree("HEAD"), git.workingTree()];
  const changed = changedPaths(committed, working, () => true);
  if (changed.length === 0) throw new InputError(`${checkout} has no uncommitted change to make a pull request of`);
  return [filesOf(committed), filesOf(working, changed)];
}
