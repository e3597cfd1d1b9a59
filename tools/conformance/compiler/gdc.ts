import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../../src/errors.js";
import { type Build, type Judge, pathSpeller, runCompiler } from "./build.js";
import { parseCallGraph } from "./call-graph.js";

const graphFlags = ["-S", "-O0", "-fno-inline", "-fall-instantiations", "-fcallgraph-info"];

function findLibrary(): string {
  try {
    return resolve(execFileSync("gdc", ["-print-file-name=include/d"], { encoding: "utf8" }).trim());
  } catch {
    throw new InputError("these checks need GDC on the PATH; on Debian, run `apt-get install gdc`");
  }
}

/** Its calls come from GCC's call graph. */
export function gdcJudge(): Judge {
  const library = findLibrary();
  const compile = (build: Build, ...output: readonly string[]): Promise<void> =>
    runCompiler(["gdc", "-w", "-fdiagnostics-plain-output", ...output, ...build.flags], build, library);
  return {
    name: "GDC",
    library,
    analyse: (build) => compile(build, "-fsyntax-only"),
    link: (build, program) => compile(build, "-o", program),
    async calls(build, scratchFolder) {
      await compile(build, ...graphFlags, "-o", join(scratchFolder, "graph.s"));
      return parseCallGraph(readFileSync(join(scratchFolder, "graph.ci"), "latin1"), pathSpeller(build.root, library));
    },
  };
}
