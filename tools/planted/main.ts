import { Option, program } from "commander";
import { type CodeBaseOptions, readCodeBase } from "../conformance/code-base.js";
import { conclude, positiveNumber, run, wholeNumber, withCodeBaseOptions } from "../conformance/command-line.js";
import { phobosSample } from "../conformance/phobos.js";
import { type BenchmarkOptions, runBenchmark } from "./benchmark.js";
import { callRules } from "./plant.js";

/** Quick to compile with their unit tests, and between them they give every rule its openings. */
const sampleModules = ["std.base64", "std.csv", "std.json", "std.uri", "std.zip", "std.container.dlist"];

interface Options extends CodeBaseOptions, Omit<BenchmarkOptions, "count"> {
  readonly count?: number;
}

withCodeBaseOptions(program)
  .name("npm run planted --")
  .description("Plants hijacks and near misses in real code, and scores bindwatch on them with GDC as the judge.")
  .argument("[root]", "a code base that GDC compiles (default: a small sample of the compiler's Phobos)")
  .argument("[sources...]", "the files or folders in it to compile (default: the import paths)")
  .option("--seed <n>", "the same seed gives the same plants", wholeNumber, 1)
  .option("--count <n>", "hijacks, and near misses, of each rule (default: 100 with a root, else 4)", positiveNumber)
  .addOption(new Option("--rule <ids...>", "only these rules").choices(callRules).default(callRules, "all"))
  .option("--together <n>", "how many plants make one change", positiveNumber, 4)
  .option("--keep <dir>", "write the base and head of each change that goes wrong into this folder")
  .option("--library <dir>", "plant only in this import path, and check the sources as its dependent")
  .option("--no-fixes", "neither ask for fixes nor compile them")
  .action(async (root: string | undefined, sources: string[], options: Options) => {
    const codeBase = root === undefined ? phobosSample(sampleModules) : readCodeBase(root, sources, options);
    conclude(await runBenchmark(codeBase, { ...options, count: options.count ?? (root === undefined ? 4 : 100) }));
  });

await run(program);
