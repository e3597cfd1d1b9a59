import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../../src/errors.js";
import { textOf } from "../../../src/stdlib/disk.js";
import { parseAssembly } from "./assembly.js";
import { type Build, type CompiledCall, type Judge, pathSpeller, runCompiler } from "./build.js";
import { libraryFunctionFinder } from "./ldc-library.js";
import { SpelledLines } from "./spelled-lines.js";

/** As for GDC: no warnings, and every error. */
const diagnosticFlags = ["-d", "-verrors=0", "-vcolumns", "-verror-style=gnu", "-verrors-context=false"];
/** LLVM's IR would name the functions too, but takes minutes to print for code with many templates. */
const assemblyFlags = ["-O0", "-gline-tables-only", "-output-s", "-singleobj", "-allinst"];

function translated(flag: string): string {
  return flag.replace(/^-fversion=/, "-d-version=").replace(/^-f(?=unittest$|preview=)/, "-");
}

function describe(command: string): { readonly library: string; readonly binary: string } {
  const log = spawnSync(command, ["-v", "-o-", "-"], { input: "", encoding: "utf8" }).stdout ?? "";
  const [object, binary] = [/^import +object\t\((.*)\)$/m, /^binary +(.*)$/m].map((line) => line.exec(log)?.[1]);
  if (object === undefined || binary === undefined) throw new InputError(`DC names ${command}, which does not run`);
  return { library: resolve(dirname(object)), binary };
}

/** Its calls come from the line tables of its assembly. */
export function ldcJudge(command: string): Judge {
  const { library, binary } = describe(command);
  const findInLibrary = libraryFunctionFinder(join(dirname(binary), "..", "lib"));
  const libraryLines = new Map<string, SpelledLines>();
  const compile = (build: Build, ...output: readonly string[]): Promise<void> =>
    runCompiler([binary, ...diagnosticFlags, ...output, ...build.flags.map(translated)], build, library);

  async function calls(build: Build, scratchFolder: string): Promise<CompiledCall[]> {
    const output = join(scratchFolder, "program.s");
    await compile(build, ...assemblyFlags, `-of=${output}`);
    const assembly = parseAssembly(readFileSync(output, "utf8"), pathSpeller(build.root, library));
    const ownLines = new Map<string, SpelledLines>();
    const linesOf = (path: string): SpelledLines => {
      const inLibrary = path.startsWith("<std>/");
      const known = inLibrary ? libraryLines : ownLines;
      const lines =
        known.get(path) ??
        new SpelledLines(textOf(inLibrary ? path.replace("<std>", () => library) : resolve(build.root, path)));
      known.set(path, lines);
      return lines;
    };
    const ours = assembly.calls.filter(({ path }) => !path.startsWith("<std>/"));
    const compiled = findInLibrary(ours.map(({ symbol }) => symbol).filter((it) => !assembly.functions.has(it)));
    return ours.flatMap(({ path, line, symbol }) => {
      const target = assembly.functions.get(symbol) ?? compiled.get(symbol);
      if (!target) return [];
      const name = linesOf(target.path).declaredName(target.line, symbol) ?? symbol;
      return { path, line: linesOf(path).lineSpelling(line, name), symbol, target: { ...target, name } };
    });
  }

  return {
    name: "LDC",
    library,
    analyse: (build) => compile(build, "-o-"),
    link: (build, program) => compile(build, "-singleobj", `-of=${program}`),
    calls,
  };
}
