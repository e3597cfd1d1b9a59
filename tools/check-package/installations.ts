import assert from "node:assert/strict";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../src/package-root.js";
import { pullRequestEvent } from "../stand-in/events.js";
import { exampleFiles, exampleHijack } from "../stand-in/example.js";
import { StandIn } from "../stand-in/github.js";
import { runJob } from "../stand-in/runner.js";
import { serveStandIn } from "../stand-in/serve.js";
import { assertFindsHijack, example, hijackingImport } from "./example.js";
import type { Toolchain } from "./toolchain.js";

/** One user, in a folder that holds the example. */
export interface User {
  readonly tools: Toolchain;
  readonly folder: string;
}

const libraryUser = `import { check, folderTree, type Report } from "bindwatch";
const report: Report = await check(folderTree("base"), folderTree("head"), { stdlib: "embedded" });
console.log(JSON.stringify(report));
`;

const install = ["npm", "install", "--no-audit", "--no-fund", "--engine-strict"];
const check = "bindwatch check --base-dir base --head-dir head --no-cache --offline --format json".split(" ");

export function checkTarball({ tools, folder }: User, tarball: string): void {
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  tools.run(folder, [...install, "--ignore-scripts", tarball]);
  const [bin, installed] = [join(folder, "node_modules", ".bin"), join(folder, "node_modules", "bindwatch")];
  assertFindsHijack(tools.run(folder, check, { bin, status: 1 }));
  assert.ok(existsSync(join(installed, "data", "bindwatch.schema.json")));
  tools.run(folder, ["node", join(installed, "dist", "server.js")]);

  writeFileSync(join(folder, "user.ts"), libraryUser);
  const tsc = ["node", packagePath("node_modules", "typescript", "bin", "tsc"), "--strict", "--module", "nodenext"];
  tools.run(folder, [...tsc, "--types", "node", "--typeRoots", packagePath("node_modules", "@types"), "user.ts"]);
  assertFindsHijack(tools.run(folder, ["node", "user.js"]));

  rmSync(join(installed, "data", "grammars"), { recursive: true });
  assert.match(tools.run(folder, check, { bin, status: 2 }), /install bindwatch again/);
}

/** With the flags that docs/installing.md gives. */
export function checkGit({ tools, folder }: User, url: string): void {
  const prefix = join(folder, "prefix");
  tools.run(folder, [...install, "--global", "--install-links", "--allow-git=root", "--prefix", prefix, url]);
  const bin = process.platform === "win32" ? prefix : join(prefix, "bin");
  assertFindsHijack(tools.run(folder, check, { bin, status: 1 }));
}

export function checkHook({ tools, folder }: User, preCommit: string, repo: string, rev: string): void {
  const project = join(folder, "base");
  const config = { repos: [{ repo, rev, hooks: [{ id: "bindwatch", language_version: "system" }] }] };
  writeFileSync(join(project, ".pre-commit-config.yaml"), JSON.stringify(config));
  const git = (...args: readonly string[]): string => tools.run(project, ["git", ...identity, ...args]);
  git("init");
  git("add", ".");
  git("commit", "--message=Start");
  tools.run(project, [preCommit, "run"]);
  writeFileSync(join(project, "app.d"), example(hijackingImport));
  git("add", ".");
  assert.match(tools.run(project, [preCommit, "run"], { status: 1 }), /std\.file\.write/);
}

export const identity = ["-c", "user.name=bindwatch", "-c", "user.email=bindwatch@example.invalid"];

/** On the demo's pull request, with nothing on `PATH`. */
export async function checkAction({ tools, folder }: User, actionPath: string): Promise<void> {
  const github = new StandIn();
  const repository = github.addRepository("octo/report", exampleFiles);
  const pull = repository.openPull(exampleHijack);
  const { url: githubUrl, registryUrl, close } = await serveStandIn(github);
  try {
    const token = github.workflowToken(repository, { contents: "read", pull_requests: "write", checks: "write" });
    const [event, commit] = [pullRequestEvent(repository, pull), pull.testMerge];
    assert.ok(typeof commit === "object");
    const job = { githubUrl, registryUrl, token, event, commit, checkedOut: true, actionPath };
    const { status, log } = await runJob({ ...job, node: tools.node, variables: { PATH: "" } }, folder);
    assert.equal(status, 1, log);
    assert.match(pull.reviewComments[0]?.body ?? "", /std\.file\.write/);
  } finally {
    await close();
  }
}
