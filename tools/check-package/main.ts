import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { program } from "commander";
import { packagePath } from "../../src/package-root.js";
import { packageVersion } from "../../src/package-version.js";
import { writeExample } from "./example.js";
import { checkAction, checkGit, checkHook, checkTarball, identity, type User } from "./installations.js";
import { Toolchain } from "./toolchain.js";

interface Options {
  readonly toolchain?: readonly string[];
  readonly plainCommit?: boolean;
}

type Check = readonly [name: string, run: (user: User) => void | Promise<void>];

/** Makes a release as the workflow does, with its tag in a clone of this repository. */
function release(folder: string, clone: string): void {
  const run = (cwd: string, command: string, ...args: readonly string[]): void =>
    void execFileSync(command, args, { cwd, stdio: ["ignore", "ignore", "inherit"] });
  run(packagePath(), process.execPath, "scripts/build-release.mjs", folder);
  run(folder, "git", "clone", "--quiet", "--no-checkout", "--no-tags", ...identity, packagePath(), clone);
  run(clone, process.execPath, packagePath("scripts", "tag-release.mjs"), join(folder, "tag"));
}

function checksOf(tools: Toolchain, folder: string, clone: string, { plainCommit }: Options): Check[] {
  const head = execFileSync("git", ["rev-parse", "HEAD"], { cwd: clone, encoding: "utf8" }).trim();
  const revisions = Object.entries({
    "the tag": `v${packageVersion()}`,
    ...(plainCommit && { "a plain commit": head }),
  });
  const { preCommit } = tools;
  const checks: Check[] = [
    ["the tarball, with no install script", (user) => checkTarball(user, join(folder, "bindwatch.tgz"))],
    ["the tag as an Action", (user) => checkAction(user, join(folder, "tag"))],
  ];
  for (const [name, revision] of revisions) {
    checks.push([`${name} from git`, (user) => checkGit(user, `git+${pathToFileURL(clone)}#${revision}`)]);
    if (preCommit) checks.push([`${name} as a pre-commit hook`, (user) => checkHook(user, preCommit, clone, revision)]);
  }
  return checks;
}

async function checkPackage(options: Options): Promise<void> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "bindwatch-package-")));
  const [folder, clone] = [join(scratch, "release"), join(scratch, "clone")];
  try {
    release(folder, clone);
    for (const preferred of options.toolchain ?? [""]) {
      const tools = new Toolchain(preferred, mkdtempSync(join(scratch, "bin-")));
      console.log(`${tools.describe()}${tools.preCommit ? "" : ", and no pre-commit to check the hook with"}`);
      for (const [name, run] of checksOf(tools, folder, clone, options)) {
        const user = { tools, folder: mkdtempSync(join(scratch, "user-")) };
        writeExample(user.folder);
        const start = performance.now();
        await run(user);
        console.log(`  ${name} finds the hijack (${((performance.now() - start) / 1000).toFixed(1)} s)`);
      }
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

await program
  .name("npm run check-package --")
  .description(
    "Makes a release, installs it in each documented way with no compiler on PATH, and has it find a hijack.",
  )
  .option("--toolchain <path...>", "where to look first for node, npm and pre-commit, as in PATH; one round for each")
  .option("--plain-commit", "also install the last commit from git, which builds it")
  .action(checkPackage)
  .parseAsync();
