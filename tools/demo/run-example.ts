import { exampleFiles, exampleHijack } from "../stand-in/example.js";
import { StandIn } from "../stand-in/github.js";
import type { CheckRun, ReviewComment } from "../stand-in/repository.js";
import { runApp } from "../stand-in/run-app.js";

export interface ExampleResult {
  /** The pull request's change to its one file. */
  readonly patch: string;
  readonly comment: ReviewComment;
  readonly run: CheckRun;
}

/** What the stand-in for GitHub holds after the real App has checked the example pull request. */
export async function runExample(say: (line: string) => void): Promise<ExampleResult> {
  const github = new StandIn();
  const repository = github.addRepository("example/report", exampleFiles);
  const pull = repository.openPull(exampleHijack);
  const app = await runApp(github);
  try {
    say(`Started \`bindwatch serve\` at ${app.process.url}, and a stand-in for GitHub at ${app.githubUrl}.`);
    const run = await app.check(repository, pull);
    say("Delivered a signed pull_request webhook.");
    const [comment] = pull.reviewComments;
    if (!comment) throw new Error(`The App posted no comment. Its check run says: ${run.summary}`);
    return { patch: repository.changesOf(pull)[0]?.patch ?? "", comment, run };
  } finally {
    await app.stop();
  }
}
