/**
 * Compares what bindwatch reads from sample recipes, or with `--graphs N [--seed N]` from generated dependency graphs,
 * with what `dub describe` prints. Needs ldc2 and dub, which `DUB` may name; no network.
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Platform } from "../../src/config/config.js";
import { createDependencySource } from "../../src/dependencies/create-source.js";
import { DependencyResolver } from "../../src/project/graph.js";
import { Planner } from "../../src/project/plan.js";
import { predefinedVersions } from "../../src/project/platforms.js";
import { findEmbeddedRecipe } from "../../src/project/recipe/embedded.js";
import { SourcePool } from "../../src/project/source-pool.js";
import { Workspace } from "../../src/project/workspace.js";
import { folderTree } from "../../src/trees/folder.js";
import { compareGraphs, writeFiles } from "./compare-graphs.js";
import { filesOf, type Sample, samples } from "./samples.js";

const triples: ReadonlyMap<Platform, string> = new Map([
  ["linux", "x86_64-linux-gnu"],
  ["windows", "x86_64-windows-msvc"],
  ["macos", "x86_64-apple-macos"],
]);

type Description = Record<"configuration" | "sources" | "importPaths" | "versions" | "debugVersions", string>;

interface DubOutput {
  readonly configuration: string;
  readonly targets: { buildSettings: Record<"sourceFiles" | "importPaths" | "versions" | "debugVersions", string[]> }[];
}

function list(items: readonly string[]): string {
  return [...new Set(items)].sort().join(" ");
}

function run(command: string, args: readonly string[], folder: string): string {
  const env = { PATH: process.env.PATH, HOME: folder };
  const result = spawnSync(command, args, { cwd: folder, env, encoding: "utf8" });
  if (result.status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${result.error ?? result.stderr}`);
  return result.stdout;
}

function askDub(tree: string, root: string, triple: string, configuration: string | undefined): Description {
  const [path = "", name] = root.split(" ");
  const isScript = path.endsWith(".d");
  const args = ["describe", "--skip-registry=all", "--compiler=ldc2", `--arch=${triple}`];
  args.push(...(isScript ? ["--single", path] : [`--root=${join(tree, path)}`]), ...(name ? [name] : []));
  const output: DubOutput = JSON.parse(
    run(process.env.DUB ?? "dub", configuration ? [...args, `--config=${configuration}`] : args, tree),
  );
  const settings = output.targets[0]?.buildSettings;
  if (!settings) throw new Error("dub described no target");
  const paths = (found: readonly string[]): string =>
    list(found.filter((it) => !/\.(?:a|lib)$/.test(it)).map((it) => relative(tree, resolve(tree, it))));
  return {
    configuration: output.configuration,
    sources: paths(settings.sourceFiles),
    importPaths: paths(settings.importPaths),
    versions: list(settings.versions),
    debugVersions: list(settings.debugVersions),
  };
}

async function askBindwatch(tree: string, root: string, platform: Platform): Promise<Description[]> {
  const source = createDependencySource({ offline: true, dubFolders: [] });
  const workspace = new Workspace(folderTree(tree), new SourcePool(), source);
  workspace.home.discover();
  const [path = "", name] = root.split(" ");
  const embedded = path.endsWith(".d") && findEmbeddedRecipe(readFileSync(join(tree, path), "utf8"));
  const found = embedded
    ? workspace.home.singleFile(path, embedded)
    : workspace.home.packages.find((it) => (name ? it.name === name : it.folder === path));
  if (!found) throw new Error(`no package at ${root}: ${JSON.stringify(workspace.problems.list())}`);
  const target = { platform, compiler: "ldc" } as const;
  const selections = workspace.home.selectionsFor(found);
  const resolver = await DependencyResolver.of(found, workspace, { selections, mayFetch: true });
  const descriptions: Description[] = [];
  for (const configuration of found.configurationsFor(target)) {
    const graph = resolver.graph(configuration, target);
    const { contributions, settings } = await new Planner(workspace).plan(graph, target);
    const subjects = (kind: string): string => list(settings.filter((it) => it.kind === kind).map((it) => it.subject));
    descriptions.push({
      configuration: configuration.name,
      sources: list(contributions[0]?.sources ?? []),
      importPaths: list(contributions.flatMap(({ importPaths }) => importPaths)),
      versions: subjects("version"),
      debugVersions: subjects("debug"),
    });
  }
  return descriptions;
}

let compared = 0;
let differing = 0;

function expectEqual(what: string, ours: unknown, theirs: unknown): void {
  compared++;
  if (JSON.stringify(ours) === JSON.stringify(theirs)) return;
  differing++;
  console.log(`DIFFERS ${what}\n  bindwatch: ${JSON.stringify(ours)}\n  expected:  ${JSON.stringify(theirs)}`);
}

async function checkSample(sample: Sample, tree: string): Promise<void> {
  writeFiles(tree, filesOf(sample));
  for (const root of sample.roots ?? [""]) {
    for (const [platform, triple] of triples) {
      const descriptions = await askBindwatch(tree, root, platform);
      if (descriptions.length === 0) throw new Error(`${sample.name}: no configuration for ${platform}`);
      for (const [index, ours] of descriptions.entries()) {
        // dub is left to choose the first configuration, so that our default is compared too.
        const theirs = askDub(tree, root, triple, index === 0 ? undefined : ours.configuration);
        expectEqual(`${sample.name} (${root} ${platform} ${ours.configuration})`, ours, theirs);
      }
    }
  }
}

function checkPredefinedVersions(folder: string): void {
  writeFileSync(join(folder, "object.d"), "module object;");
  const release = 2000 + Number(/DMD v2\.(\d+)/.exec(run("ldc2", ["--version"], folder))?.[1]);
  const isLdcsOwn = (version: string): boolean => /^(?:LDC|D_InlineAsm|D_PIC)/.test(version);
  for (const [platform, triple] of triples) {
    const printed = /^predefs +(.*)/m.exec(run("ldc2", [`-mtriple=${triple}`, "-v", "-o-", "object.d"], folder))?.[1];
    const [ours, theirs] = [predefinedVersions(platform, release), printed?.split(" ") ?? []].map((versions) =>
      list(versions.filter((version) => !isLdcsOwn(version))),
    );
    expectEqual(`predefined versions on ${platform}`, ours, theirs);
  }
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "bindwatch-recipes-")));
const { values } = parseArgs({ options: { graphs: { type: "string" }, seed: { type: "string", default: "1" } } });
try {
  if (values.graphs) {
    differing = await compareGraphs(scratch, Number(values.graphs), Number(values.seed));
  } else {
    checkPredefinedVersions(scratch);
    for (const [index, sample] of samples.entries()) await checkSample(sample, join(scratch, String(index)));
    console.log(`${samples.length} samples, ${compared} comparisons, ${differing} differ`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
process.exitCode = differing > 0 ? 1 : 0;
