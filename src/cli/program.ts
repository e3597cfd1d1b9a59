import { Command, CommanderError, Option } from "commander";
import { limits } from "../limits.js";
import { packageVersion } from "../package-version.js";
import {
  configFile,
  dependents,
  importPaths,
  namedVersions,
  notEmpty,
  positiveInteger,
  revision,
  versionIdentifiers,
} from "./argument-parsers.js";
import { runCheck } from "./check.js";
import { exitCode, type Outcome } from "./exit-code.js";
import type { BindingsCommand, CheckCommand, ExplainCommand, HistoryCommand, UpgradeCommand } from "./options.js";
import { describeFailure, print, printError, wantsColour } from "./output.js";
import { AnalysisThread } from "./thread/client.js";

const failLevels = ["error", "warning", "notice", "never"];

type LoadServer = () => Promise<typeof import("../server/commands.js")>;

/** Runs one command line and gives its exit code. It never throws. */
export async function run(args: readonly string[], loadServer: LoadServer): Promise<number> {
  const thread = new AnalysisThread();
  let code: number = exitCode.passed;
  try {
    const program = createProgram(thread, async (outcome) => {
      await print(outcome.output);
      code = outcome.exitCode;
    });
    addServerCommands(program, loadServer);
    await program.parseAsync(args, { from: "user" });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? exitCode.passed : exitCode.couldNotRun;
    printError(describeFailure(error));
    return exitCode.couldNotRun;
  } finally {
    await thread.stop();
  }
}

function createProgram(thread: AnalysisThread, finish: (outcome: Outcome) => Promise<void>): Command {
  const colour = wantsColour();
  const program = new Command("bindwatch")
    .description("Reports changes to D code that make an unedited call reach a different function.")
    .version(packageVersion())
    // Or `check --version Foo`, meant as the compiler's flag, would print our version and pass.
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (message) => printError(message.replace(/^error: /, "")) })
    .addHelpText("after", "\nExit status: 0 nothing at or above fail-on, 1 something is, 2 could not run.");

  const check = program
    .command("check")
    .summary("report the calls that a change rebinds")
    .description("Reports the calls that a change rebinds: by default, from the default branch to the working tree.")
    .argument("[repo]", "a git repository, or a folder in one (default: the current repository)", notEmpty)
    .option(
      "--base <rev>",
      "the revision before the change (default: the merge base with the default branch)",
      revision,
    )
    .option("--head <rev>", "the revision after the change (default: the working tree)", revision)
    .option("--exhaustive", "resolve every site in every build, with no work budget")
    .option("--merge-base", "compare from where head branched off --base")
    .addOption(new Option("--staged", "check what is about to be committed, against HEAD").conflicts("head"))
    .addOption(folderOption("--base-dir <dir>", "a plain folder before the change"))
    .addOption(folderOption("--head-dir <dir>", "a plain folder after the change"))
    .option("--base-stdlib <dir>", "the standard library before a compiler upgrade", notEmpty)
    .option("--head-stdlib <dir>", "the standard library after a compiler upgrade", notEmpty)
    .addOption(new Option("--fix", "apply the suggested fixes, then report what is left").conflicts(["head", "staged"]))
    .addOption(failOnOption())
    .option(
      "--dependent <where>",
      "also check this user of the library: a folder, NAME[@VERSION] or OWNER/REPO (repeatable)",
      dependents,
    )
    .option("--no-dependents", "leave out the dependents that the configuration lists")
    .addOption(
      new Option(
        "--dependents-fail-on <severity>",
        "as --fail-on, for findings in dependents (default: the configuration's, else never)",
      ).choices(failLevels),
    );
  addSharedOptions(check.addOption(budgetOption().conflicts("exhaustive")), ["markdown", "github", "sarif"]).action(
    async (repository: string | undefined, options: CheckCommand) =>
      finish(await runCheck({ ...options, repository, colour }, thread)),
  );

  const upgrade = program
    .command("upgrade")
    .summary("report the calls that an upgrade would rebind")
    .description(
      "Reports the calls that an upgrade would rebind: by default, of all dependencies to the newest allowed.",
    )
    .argument("[dir]", "the project's folder", notEmpty, ".")
    .option(
      "--from <name=what>",
      "a dependency or stdlib, and its version or folder before (repeatable)",
      namedVersions(),
    )
    .option(
      "--to <name[=what]>",
      "the same after (default: the newest that the recipe allows)",
      namedVersions("newest"),
    )
    .option("--fix", "apply the suggested fixes to our own calls, then report what is left")
    .addOption(failOnOption());
  addSharedOptions(upgrade.addOption(budgetOption()), ["markdown", "github", "sarif"]).action(
    async (folder: string, options: UpgradeCommand) =>
      finish(await thread.run("upgrade", { ...options, folder, colour })),
  );

  const bindings = program
    .command("bindings")
    .description("list every call and its target, in one configuration")
    .argument("[dir]", "the folder to read", notEmpty, ".");
  addSharedOptions(addBuildOptions(bindings)).action(async (folder: string, options: BindingsCommand) =>
    finish(await thread.run("bindings", { ...options, folder, colour })),
  );

  const explain = program
    .command("explain")
    .description("show why a call binds where it does")
    .argument("<position>", "FILE:LINE or FILE:LINE:COLUMN")
    .option("--root <dir>", "the project's folder (default: the file's repository or dub package)", notEmpty);
  addSharedOptions(addBuildOptions(explain)).action(async (position: string, options: ExplainCommand) =>
    finish(await thread.runIfNeeded("explain", { ...options, position, colour })),
  );

  const history = program
    .command("history")
    .description("check each of the last commits against its first parent")
    .argument("[repo]", "a git repository, or a folder in one (default: the current repository)", notEmpty)
    .option("-n, --max-count <n>", "how many commits", positiveInteger, 50)
    .option("--head <rev>", "the newest commit to check", revision, "HEAD")
    .option("--dependent <where>", "also check each commit against this user of the library (repeatable)", dependents)
    .addOption(failOnOption());
  addSharedOptions(history.addOption(budgetOption())).action(
    async (repository: string | undefined, options: HistoryCommand) => {
      const { runHistory } = await import("./history.js");
      await finish(await runHistory({ ...options, repository, colour }, thread));
    },
  );

  return program;
}

function addServerCommands(program: Command, loadServer: LoadServer): void {
  program
    .command("serve")
    .description("run the GitHub App, with its settings from the environment")
    .action(async () => (await loadServer()).serve());
  program
    .command("worker")
    .description("work on the App's Redis queue")
    .action(async () => (await loadServer()).worker());
  program
    .command("setup")
    .description("register the GitHub App and write its settings to .env")
    .requiredOption("--url <url>", "the public address at which the App will be served")
    .option("--org <name>", "the organisation that will own it (default: your account)")
    .option("--public", "let other accounts install it")
    .action(async (options: { url: string; org?: string; public?: boolean }) => (await loadServer()).setup(options));
}

function addSharedOptions(command: Command, moreFormats: readonly string[] = []): Command {
  const formats = ["text", "json", ...moreFormats];
  return command
    .addOption(new Option("--format <format>", "the output's format").choices(formats).default("text"))
    .option("-I, --import-path <dir>", "a folder of modules, relative to the tree (repeatable)", importPaths)
    .option("--d-version <id>", "a version identifier to set (repeatable)", versionIdentifiers)
    .option(
      "--stdlib <dir|embedded>",
      "Phobos and druntime (default: an installed compiler's, else embedded)",
      notEmpty,
    )
    .option("--config <file>", "the configuration (default: the tree's .github/bindwatch.yml)", configFile)
    .option("--no-cache", "neither read nor write the cache")
    .option("--offline", "use no network");
}

function addBuildOptions(command: Command): Command {
  return command
    .addOption(new Option("--platform <name>", "the platform, on x86-64").choices(["linux", "windows", "macos"]))
    .option("--configuration <name>", "a configuration of the dub recipe", notEmpty)
    .option("--unittest", "include unit tests")
    .option("--no-unittest", "leave unit tests out");
}

function folderOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser(notEmpty).conflicts(["base", "head", "mergeBase", "staged"]);
}

function budgetOption(): Option {
  const description = `how many expressions one check may evaluate (default: ${limits.expressions})`;
  return new Option("--budget <n>", description).argParser(positiveInteger);
}

function failOnOption(): Option {
  const description = "the lowest severity that gives exit status 1 (default: the configuration's, else error)";
  return new Option("--fail-on <severity>", description).choices(failLevels);
}
