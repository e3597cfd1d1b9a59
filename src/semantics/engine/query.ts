import { circular, type Unknown } from "../model/problems.js";
import { ask, type Question, type Subject } from "./memo.js";

// Every remembered answer of the front end goes through one of these, so that its reads are replayed on each use.

type Options<Asked, Result> = Partial<Omit<Question<Asked, unknown, unknown, Result>, "compute" | "running">>;

function questionOf<Asked, Name, Detail, Result>(
  compute: (subject: Asked, name: Name, detail: Detail) => Result,
  { onCycle, keeps = false, equals }: Options<Asked, Result> = {},
): Question<Asked, Name, Detail, Result> {
  return { compute, onCycle, keeps, equals, running: undefined };
}

/** One answer for each subject. */
export function query<Asked extends Subject, Result>(
  compute: (subject: Asked) => Result,
  options?: Options<Asked, Result>,
): (subject: Asked) => Result {
  const question = questionOf<Asked, undefined, undefined, Result>(compute, options);
  return (subject) => ask(question, subject, undefined, undefined);
}

/** One answer for each subject and name, number or node. `detail` is passed on, and must not change the answer. */
export function queryByName<Asked extends Subject, Name, Result, Detail = void>(
  compute: (subject: Asked, name: Name, detail: Detail) => Result,
  options?: Options<Asked, Result>,
): (subject: Asked, name: Name, detail: Detail) => Result {
  const question = questionOf(compute, options);
  return (subject, name, detail) => ask(question, subject, name, detail);
}

/** One answer, computed on first use. */
export function lazyOr<Result>(compute: () => Result, onCycle: () => Result): () => Result {
  const question = questionOf(compute, { onCycle });
  const subject: Subject = { answers: undefined };
  return () => ask(question, subject, undefined, undefined);
}

export const answerCircular = (): Unknown => circular;

export function lazy<Result>(compute: () => Result | Unknown): () => Result | Unknown {
  return lazyOr<Result | Unknown>(compute, answerCircular);
}
