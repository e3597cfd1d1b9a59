import { openProject } from "../../../src/analysis/open-project.js";
import { assignSources } from "../../../src/project/pairing.js";
import { createBinder } from "../../../src/semantics/binder.js";
import type { Resolution } from "../../../src/semantics/bindings.js";
import type { StandardLibrary } from "../../../src/stdlib/standard-library.js";
import { memoryTree } from "../../../src/trees/memory.js";
import { showPlace } from "../../cases/case.js";
import { besideCompiler } from "../product.js";
import { type Listing, probedNames } from "./program.js";

export interface OurAnswer {
  readonly status: Resolution["status"] | "crashed";
  /** As `path:line`. */
  readonly targets: readonly string[];
  readonly open: boolean;
  readonly reason: string;
}

/** What bindwatch makes of each probe, by `path:line`. Unlike `bindings`, this tells a failure from a doubt. */
export async function ourAnswers(listing: Listing, stdlib: StandardLibrary): Promise<Map<string, OurAnswer>> {
  try {
    return await bind(listing, stdlib);
  } catch (error) {
    const crash: OurAnswer = { status: "crashed", targets: [], open: false, reason: String(error) };
    return new Map(listing.probes.map((place) => [showPlace(place), crash]));
  }
}

async function bind({ files }: Listing, stdlib: StandardLibrary): Promise<Map<string, OurAnswer>> {
  const project = await openProject(memoryTree(files), { ...besideCompiler(), stdlib, importPaths: ["."] }, "default");
  const answers = new Map<string, OurAnswer>();
  for (const { build, files: sources } of assignSources(project)) {
    for (const site of await createBinder(build.environment).sites(sources.map((file) => ({ file })))) {
      const [resolution] = site.resolutions;
      const place = showPlace({ path: site.file.path, line: site.file.position(site.offset).line });
      if (!resolution || !probedNames.test(site.name)) continue;
      // The arguments of `f` may use operators, and a bare `f` that names nothing does not count as a call.
      if (site.name !== "f" && (!site.isCall || answers.has(place))) continue;
      const { status, targets, open, failure, doubt } = resolution;
      answers.set(place, {
        status,
        targets: targets.map(({ file, offset }) => showPlace({ path: file.path, line: file.position(offset).line })),
        open,
        reason: failure ?? doubt?.reason ?? "",
      });
    }
  }
  return answers;
}
