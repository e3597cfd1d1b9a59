import type { Report } from "../../findings/report.js";
import type { Outcome } from "../exit-code.js";
import type { BindingsCommand, CheckCommand, ExplainCommand, HistoryCommand, UpgradeCommand } from "../options.js";
import type { OwnCheck } from "../tasks/check.js";
import type { DependentCheck } from "../tasks/dependent.js";
import type { CommitCheck, HistoryPlan } from "../tasks/history.js";

export interface Tasks {
  check: { input: CheckCommand; result: OwnCheck };
  dependent: { input: DependentCheck; result: Report };
  upgrade: { input: UpgradeCommand; result: Outcome };
  bindings: { input: BindingsCommand; result: Outcome };
  explain: { input: ExplainCommand; result: Outcome };
  planHistory: { input: HistoryCommand; result: HistoryPlan };
  checkCommit: { input: CommitCheck; result: Report };
}

export interface Request<Name extends keyof Tasks = keyof Tasks> {
  readonly name: Name;
  readonly input: Tasks[Name]["input"];
}

/** An error loses its class on the way between threads, so an `InputError` travels as its message. */
export type Reply<Result> =
  | { readonly kind: "done"; readonly result: Result }
  | { readonly kind: "refused"; readonly message: string }
  | { readonly kind: "crashed"; readonly error: unknown };

/** Says which step a long task has come to. */
export type Progress = (step: string) => void;

/** What the thread sends: any number of steps, then the reply. */
export type Message<Result> = Reply<Result> | { readonly kind: "progress"; readonly step: string };
