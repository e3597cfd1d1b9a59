import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createDependencySource } from "../../src/dependencies/create-source.js";
import { loadProject } from "../../src/project/load-project.js";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
import { folderTree } from "../../src/trees/folder.js";
import { Random } from "../conformance/random.js";
import { generateGraph } from "./graphs.js";

export function writeFiles(folder: string, files: Readonly<Record<string, string>>): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

async function ourIdentifiers(app: string, configuration: string, unittest: boolean): Promise<string[]> {
  const { units } = await loadProject(folderTree(app), {
    stdlib: loadStandardLibrary("embedded"),
    dependencySource: createDependencySource({ offline: true, treeFolder: app }),
    configurations: [configuration],
    unittest,
  });
  const settings = units.find(({ name }) => name === "app")?.builds[0]?.settings ?? [];
  return settings.filter(({ kind }) => kind === "version").map(({ subject }) => subject);
}

interface DubAnswer {
  readonly identifiers: readonly string[];
  /** It took a version that some recipe rules out, or another configuration than it was asked for. */
  readonly breaksRequirement: boolean;
}

/** Undefined if dub refuses the graph. */
function askDub(app: string, configuration: string, unittest: boolean): DubAnswer | undefined {
  const choice = [`--config=${configuration}`, `--build=${unittest ? "unittest" : "debug"}`];
  const args = ["describe", "--skip-registry=all", "--compiler=ldc2", "--data=versions", "--data-list", ...choice];
  const { status, stdout, stderr, error } = spawnSync(process.env.DUB ?? "dub", args, { cwd: app, encoding: "utf8" });
  if (error) throw error;
  const breaksRequirement =
    stderr.includes("does not match the dependency specification") || !stdout.includes(`app_${configuration}`);
  return status === 0 ? { identifiers: stdout.split("\n").filter(Boolean), breaksRequirement } : undefined;
}

/** Compares the packages, versions and configurations of generated graphs. Gives the number that differ. */
export async function compareGraphs(scratch: string, count: number, firstSeed: number): Promise<number> {
  const [folder, app] = [join(scratch, "graph"), join(scratch, "graph", "app")];
  process.env.DUB_HOME = join(folder, "home");
  let [refused, contradictory, differing] = [0, 0, 0];
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const random = new Random(seed);
    rmSync(folder, { recursive: true, force: true });
    writeFiles(folder, generateGraph(random, folder));
    const build = [app, random.pick(["first", "second"]), random.chance(50)] as const;
    // Before dub, which writes its selections.
    const ours = new Set(await ourIdentifiers(...build));
    const answer = askDub(...build);
    const theirs = answer?.identifiers;
    if (!theirs) refused++;
    const lacking = theirs?.filter((it) => !ours.has(it)) ?? [];
    const extra = [...ours].filter((it) => theirs && !theirs.includes(it));
    if (lacking.length + extra.length === 0) continue;
    if (answer?.breaksRequirement) {
      contradictory++;
      continue;
    }
    differing++;
    console.log(
      `DIFFERS seed ${seed} (${build[1]})\n  only bindwatch: ${extra.join(" ")}\n  only dub: ${lacking.join(" ")}`,
    );
  }
  console.log(
    `${count} graphs, ${refused} refused by dub, ${contradictory} differ where dub breaks a requirement, ${differing} differ otherwise`,
  );
  return differing;
}
