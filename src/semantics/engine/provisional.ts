import { type Answer, type Answers, withAnswer } from "./answers.js";
import type { Frame } from "./frames.js";

/** Answers about one subject that were made with the stand-in of a computation in progress, and end with it. */
export interface Provisional {
  readonly cycle: Frame;
  answers: Answers;
}

const bySubject = new Map<object, readonly Provisional[]>();
const none: readonly Provisional[] = [];

export function provisionalOf(subject: object): readonly Provisional[] {
  return (bySubject.size > 0 && bySubject.get(subject)) || none;
}

export function keepUntilEnd(cycle: Frame, subject: object, answer: Answer<unknown>): void {
  const all = provisionalOf(subject);
  const known = all.find((it) => it.cycle === cycle);
  if (known) {
    known.answers = withAnswer(known.answers, answer);
    return;
  }
  bySubject.set(subject, [...all, { cycle, answers: answer }]);
  cycle.provisional ??= [];
  cycle.provisional.push(subject);
}

export function forgetProvisional(cycle: Frame): void {
  for (const subject of cycle.provisional ?? none) {
    const left = provisionalOf(subject).filter((it) => it.cycle !== cycle);
    if (left.length > 0) bySubject.set(subject, left);
    else bySubject.delete(subject);
  }
}
