import type { Config } from "../config/config.js";
import { reportFails } from "../findings/severity.js";
import { type CommitResult, type HistorySummary, historyJson, historyText } from "../reporters/history.js";
import type { Commit } from "../trees/git/repository.js";
import { withDependents } from "./dependents.js";
import { exitCode, type Outcome } from "./exit-code.js";
import type { HistoryCommand } from "./options.js";
import { describeFailure, print } from "./output.js";
import { showProgress } from "./progress.js";
import type { HistoryPlan } from "./tasks/history.js";
import type { AnalysisThread } from "./thread/client.js";

const secondsPerCommit = 300;
/** A thread keeps the standard library that it has parsed. Replacing it now and then bounds whatever else it keeps. */
const commitsPerThread = 50;

export async function runHistory(command: HistoryCommand, thread: AnalysisThread): Promise<Outcome> {
  const plan = await thread.run("planHistory", command);
  const format = command.format === "json" ? historyJson : historyText(command);
  const summary: HistorySummary = {
    checked: 0,
    failed: 0,
    skipped: 0,
    failing: 0,
    withCertain: 0,
    withPossible: 0,
    withNotAnalysed: 0,
  };
  await print(format.start);
  for (const [index, commit] of plan.commits.entries()) {
    if (index > 0 && index % commitsPerThread === 0) await thread.stop();
    const clearProgress = showProgress(
      `[${index + 1}/${plan.commits.length}] ${commit.id.slice(0, 10)} ${commit.subject}`,
    );
    const result = await checkOne(commit, plan, command, thread);
    clearProgress();
    addTo(summary, result, { ...plan.config, failOn: command.failOn ?? plan.config.failOn });
    if (!(await print(format.commit(result, index)))) break;
  }
  const verdict = summary.failing > 0 ? exitCode.findings : exitCode.passed;
  return { output: format.end(summary), exitCode: summary.failed > 0 ? exitCode.couldNotRun : verdict };
}

async function checkOne(
  { id, parent, subject }: Commit,
  { config, isShallow }: HistoryPlan,
  command: HistoryCommand,
  thread: AnalysisThread,
): Promise<CommitResult> {
  if (parent === undefined) {
    const reason = isShallow ? "this shallow clone does not have its parent" : "it has no parent";
    return { id, subject, seconds: 0, status: "skipped", reason };
  }
  const started = performance.now();
  const seconds = (): number => Math.round(performance.now() - started) / 1000;
  try {
    const own = await thread.run("checkCommit", { command, config, base: parent, head: id }, secondsPerCommit);
    const change = { ...command, base: parent, head: id, dependents: false };
    const checks = (command.dependent ?? []).map((where) => ({
      command: change,
      config,
      where,
      folder: process.cwd(),
    }));
    const report = await withDependents(own, checks, thread);
    return { id, subject, seconds: seconds(), status: "checked", report };
  } catch (error) {
    return { id, subject, seconds: seconds(), status: "failed", reason: describeFailure(error) };
  }
}

function addTo(summary: HistorySummary, result: CommitResult, { failOn, dependentsFailOn }: Config): void {
  summary[result.status] += 1;
  if (result.status !== "checked") return;
  const { findings, notAnalysed } = result.report;
  if (reportFails(result.report, failOn, dependentsFailOn)) summary.failing += 1;
  if (findings.some(({ confidence }) => confidence === "certain")) summary.withCertain += 1;
  if (findings.some(({ confidence }) => confidence === "possible")) summary.withPossible += 1;
  if (notAnalysed.length > 0) summary.withNotAnalysed += 1;
}
