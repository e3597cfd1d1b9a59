import { Option, program } from "commander";
import { InputError } from "../../src/errors.js";
import { packagePath } from "../../src/package-root.js";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
import type { Case } from "../cases/case.js";
import { caseFiles, readCases } from "../cases/parse.js";
import { type AccuracyOptions, measureAccuracy } from "./accuracy/measure.js";
import { proveCases, scoreCases } from "./cases/check.js";
import { type CodeBaseOptions, readCodeBase } from "./code-base.js";
import { conclude, percentage, positiveNumber, run, wholeNumber, withCodeBaseOptions } from "./command-line.js";
import { compilerLibrary, judge } from "./compiler/judge.js";
import { proveFacts } from "./facts.js";
import { fixCases } from "./fixes/cases.js";
import { fixGenerated } from "./fixes/generated.js";
import { compareGenerated, type GeneratorOptions } from "./generator/compare.js";
import { currentFamilies, families } from "./generator/families/index.js";
import { outcomes } from "./generator/trial.js";
import { phobosSample } from "./phobos.js";
import { besideCompiler } from "./product.js";
import { runSideBySide } from "./side-by-side.js";

/** Ranges and templates, classes, C bindings and text handling. Changing it changes the figure, so keep it fixed. */
const sampleModules = [
  "std.algorithm.setops",
  "std.base64",
  "std.container.dlist",
  "std.csv",
  "std.getopt",
  "std.json",
  "std.path",
  "std.socket",
  "std.uri",
  "std.zip",
];

// Each floor is just under the measured figure; raise it when that rises.
const onPhobos: AccuracyOptions = { minRight: 99.5, maxWrong: 0.05, show: 5, maxDiffering: 6 };
const onGenerated: GeneratorOptions = {
  minRight: 98.8,
  maxWrong: 0.2,
  seed: 1,
  programs: 50,
  show: 0,
  only: ["wrong"],
};

/** LDC gets its Phobos, of which the embedded index is made, what only it can judge, and a slice of the rest. */
const commandsInCi = {
  GDC: ["cases", "generated", "generated --changes --programs 25", "fixes", "facts"],
  LDC: ["phobos", "generated --programs 10", "cases --own", "facts"],
};

interface CaseOptions {
  readonly name?: readonly string[];
  readonly jobs?: number;
  readonly own?: boolean;
}

async function checkCases(files: readonly string[], { name: names, jobs, own }: CaseOptions): Promise<string[]> {
  const all = (files.length > 0 ? files : caseFiles(packagePath("test/cases"))).flatMap(readCases);
  const unknown = names?.find((name) => !all.some((example) => example.name === name));
  if (unknown !== undefined) throw new InputError(`there is no case named ${unknown}`);
  const compiler = judge().name.toLowerCase();
  const isForJudge = ({ words }: Case): boolean => (words.has("compiler") ? words.get("compiler") === compiler : !own);
  const cases = all.filter((example) => isForJudge(example) && (names?.includes(example.name) ?? true));
  if (cases.length === 0) throw new InputError(`those files hold no such case for ${judge().name}`);
  return [...(await proveCases(cases, jobs)), ...(await scoreCases(cases))];
}

program
  .name("npm run conformance --")
  .description("Compares bindwatch with the LDC that DC names, else with the GDC on the PATH.");

program
  .command("all", { isDefault: true })
  .description("run cases, phobos, generated, fixes and facts, as CI does")
  .action(async () => {
    process.exitCode = await runSideBySide(commandsInCi[judge().name].map((command) => command.split(" ")));
  });

program
  .command("facts")
  .description("compile the modules of static asserts and marks in test/semantics")
  .action(async () => conclude(await proveFacts()));

program
  .command("cases")
  .description("prove the cases' expectations with the compiler, and check bindwatch against them")
  .argument("[files...]", "default: test/cases/*.cases")
  .option("--name <names...>", "only these cases")
  .option("--own", "only the cases that no other compiler can judge")
  .option("--jobs <n>", "compilers at a time (default: one a core)", positiveNumber)
  .action(async (files: string[], options: CaseOptions) => conclude(await checkCases(files, options)));

program
  .command("generated")
  .description("compare the bindings of small generated programs")
  .option("--changes", "add or remove one line of each, and compare the findings")
  .option("--seed <n>", "the same seed gives the same programs", wholeNumber, onGenerated.seed)
  .option("--programs <n>", "how many of each family; a tenth as many of ranges", positiveNumber, onGenerated.programs)
  .addOption(new Option("--family <names...>", "default: all").choices([...families.keys(), ...currentFamilies.keys()]))
  .addOption(new Option("--only <outcomes...>", "the outcomes to list").choices(outcomes).default(onGenerated.only))
  .option("--show <n>", "how many of each kind to reduce and print", wholeNumber, onGenerated.show)
  .action(async (options: GeneratorOptions) => conclude(await compareGenerated({ ...onGenerated, ...options })));

program
  .command("fixes")
  .description("apply --fix to generated changes and to cases, and check that the compiler binds as in base again")
  .argument("[files...]", "case files; default: test/cases/touched-calls.cases")
  .option("--seed <n>", "the same seed gives the same programs", wholeNumber, 1)
  .option("--programs <n>", "how many of each family", wholeNumber, 10)
  .action(async (files: string[], { seed, programs }: { seed: number; programs: number }) => {
    const options = { ...besideCompiler(), stdlib: loadStandardLibrary(compilerLibrary()) };
    const cases = (files.length > 0 ? files : [packagePath("test/cases/touched-calls.cases")]).flatMap(readCases);
    const [generated, written] = [await fixGenerated(seed, programs, options), await fixCases(cases, options)];
    console.log(`--fix cured ${generated.cured} calls of generated programs and ${written.cured} of cases`);
    const isIdle = (programs > 0 && generated.cured === 0) || written.cured === 0;
    conclude([...generated.faults, ...written.faults, ...(isIdle ? ["no fix was put to the test"] : [])]);
  });

program
  .command("phobos")
  .description("measure agreement on a fixed sample of the compiler's Phobos, and with LDC that of the embedded index")
  .option("--show <n>", "how many of each kind of miss to print", wholeNumber, onPhobos.show)
  .action(async ({ show }: AccuracyOptions) => {
    // Targets are compared by their lines, so the index can be judged only by the release that it is made of.
    const embedded =
      loadStandardLibrary("embedded").languageVersion === loadStandardLibrary(compilerLibrary()).languageVersion;
    conclude(await measureAccuracy(phobosSample(sampleModules), { ...onPhobos, show, embedded }));
  });

withCodeBaseOptions(program.command("accuracy"))
  .description("measure agreement on any code base that the compiler accepts")
  .argument("<root>", "its folder")
  .argument("[sources...]", "the files or folders in it to compile (default: the import paths)")
  .option("--embedded", "check too that the embedded index changes no answer")
  .option("--min-right <percent>", "fail under this", percentage, 0)
  .option("--max-wrong <percent>", "fail over this", percentage, 100)
  .option("--show <n>", "how many of each kind of miss to print", wholeNumber, 10)
  .action(async (root: string, sources: string[], options: CodeBaseOptions & AccuracyOptions) => {
    conclude(await measureAccuracy(readCodeBase(root, sources, options), options));
  });

await run(program);
