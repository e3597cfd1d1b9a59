import { program } from "commander";
import { InputError } from "../../src/errors.js";
import { type DemoResult, runDemo } from "./run-demo.js";

function show(heading: string, text: string): void {
  console.log(`\n${heading}\n${"=".repeat(heading.length)}\n${text.trimEnd()}`);
}

function showResult({ repository, changes, pull, runs }: DemoResult): void {
  for (const { filename, patch } of changes) show(`A pull request to ${repository} changes ${filename}`, patch ?? "");
  for (const { user, path, line, body } of pull.reviewComments) {
    show(`Review comment by ${user.login} on ${path}:${line}`, body);
  }
  for (const { user, body } of pull.comments) show(`Comment by ${user.login}`, body);
  for (const run of runs) {
    show(`Check run "${run.name}": ${run.conclusion}, "${run.title}"`, run.summary ?? "");
    for (const { path, start_line, annotation_level, title, message } of run.annotations) {
      show(`Annotation at ${path}:${start_line}: ${annotation_level}, "${title}"`, message);
    }
  }
}

await program
  .name("npm run demo --")
  .description("Runs the App on pull requests, against a stand-in for GitHub on loopback.")
  .argument("[checkout]", "a git checkout whose uncommitted changes are the pull request (default: two examples)")
  .option("--stdlib <dir>", "a folder for the stand-in to serve as Phobos and druntime (default: none)")
  .action(async (checkout: string | undefined, { stdlib }: { stdlib?: string }) => {
    const results = await runDemo({ checkout, stdlib }, console.log).catch((error: unknown) => {
      if (error instanceof InputError) program.error(error.message, { exitCode: 2 });
      throw error;
    });
    for (const result of results) showResult(result);
    const isMissed = checkout === undefined && results.some(({ pull }) => pull.reviewComments.length === 0);
    if (isMissed) program.error("The App missed a hijack.");
  })
  .parseAsync();
