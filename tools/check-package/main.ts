// Installs bindwatch as a user would, from its tarball and from git, and has each copy find the example hijack.
// The git installation gets the last commit, not the working tree.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Report } from "../../src/findings/report.js";
import { packagePath } from "../../src/package-root.js";

const example = (localImport: string): string =>
  `import std.stdio;\n\nvoid main()\n{\n${localImport}    write("notes.txt", "saved");\n}\n`;

const libraryUser = `import { check, folderTree, type Report } from "bindwatch";
const report: Report = await check(folderTree("base"), folderTree("head"), { stdlib: "embedded" });
console.log(JSON.stringify(report));
`;

function run(folder: string, command: string, ...args: readonly string[]): string {
  return execFileSync(command, args, { cwd: folder, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}

function assertFindsHijack(json: string): void {
  const { findings }: Report = JSON.parse(json);
  assert.deepEqual(
    findings.map(({ rule, confidence, before, after }) => [rule, confidence, before.symbol, after?.symbol]),
    [["local-import", "certain", "std.stdio.write", "std.file.write"]],
  );
}

function createExample(folder: string): void {
  for (const [side, text] of Object.entries({ base: example(""), head: example("    import std.file;\n") })) {
    mkdirSync(join(folder, side), { recursive: true });
    writeFileSync(join(folder, side, "app.d"), text);
  }
}

function install(folder: string, ...args: readonly string[]): void {
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error", ...args);
}

function checkCommand(folder: string, command: string): void {
  // The embedded index, so that the package is shown to need no compiler.
  const args = "check --base-dir base --head-dir head --stdlib embedded --no-cache --format json".split(" ");
  const result = spawnSync(command, args, { cwd: folder, encoding: "utf8" });
  assert.equal(result.status, 1, result.error ?? result.stderr);
  assertFindsHijack(result.stdout);
}

function checkAsDependency(folder: string, source: string): void {
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  install(folder, source);
  checkCommand(folder, join(folder, "node_modules", ".bin", "bindwatch"));
  assert.ok(existsSync(join(folder, "node_modules", "bindwatch", "data", "bindwatch.schema.json")));

  writeFileSync(join(folder, "user.ts"), libraryUser);
  const types = ["--types", "node", "--typeRoots", packagePath("node_modules", "@types")];
  run(folder, packagePath("node_modules", ".bin", "tsc"), "--strict", "--module", "nodenext", ...types, "user.ts");
  assertFindsHijack(run(folder, process.execPath, "user.js"));
}

/** As pre-commit installs a hook. */
function checkAsGlobal(folder: string, source: string): void {
  install(folder, "--global", "--install-links", "--prefix", join(folder, "prefix"), source);
  checkCommand(folder, join(folder, "prefix", "bin", "bindwatch"));
}

const scratch = mkdtempSync(join(tmpdir(), "bindwatch-package-"));
try {
  run(packagePath(), "npm", "pack", "--silent", "--pack-destination", scratch);
  const tarball = join(scratch, ...readdirSync(scratch));
  const repository = `git+${pathToFileURL(packagePath())}#${run(packagePath(), "git", "rev-parse", "HEAD")}`;
  for (const [name, check, source] of [
    ["from the tarball", checkAsDependency, tarball],
    ["from git", checkAsDependency, repository],
    ["globally from git", checkAsGlobal, repository],
  ] as const) {
    const folder = mkdtempSync(join(scratch, "user-"));
    createExample(folder);
    check(folder, source);
    console.log(`Installed ${name}, it finds the example hijack.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
