import type { ReadSet } from "./read-set.js";

export interface Answer<Result> {
  readonly question: object;
  readonly name: unknown;
  readonly result: Result;
  /** Undefined if it holds in every world. */
  readonly reads: ReadSet | undefined;
  next: Answer<unknown> | undefined;
}

/** Those about one subject. Millions of subjects have one or two, so they are a chain until a map by name pays. */
export type Answers = Answer<unknown> | Map<unknown, Answer<unknown>> | undefined;

const longestChain = 10;

export function answerOf<Result>(
  question: object,
  name: unknown,
  result: Result,
  reads: ReadSet | undefined,
): Answer<Result> {
  return { question, name, result, reads, next: undefined };
}

export function isAnswerTo<Result>(
  answer: Answer<unknown>,
  question: { readonly compute: (...given: never[]) => Result },
  name: unknown,
): answer is Answer<Result> {
  return answer.question === question && answer.name === name;
}

/** The newest answer that may be for a name. The older ones follow it. */
export function chainIn(answers: Answers, name: unknown): Answer<unknown> | undefined {
  return answers instanceof Map ? answers.get(name) : answers;
}

function isLong(chain: Answer<unknown> | undefined): boolean {
  let length = 0;
  for (let answer = chain; answer; answer = answer.next) length++;
  return length >= longestChain;
}

/** Copies them, because someone may be going along the chain. */
function byName(chain: Answer<unknown> | undefined): Answers {
  if (!chain) return new Map();
  return withAnswer(byName(chain.next), answerOf(chain.question, chain.name, chain.result, chain.reads));
}

export function withAnswer(known: Answers, answer: Answer<unknown>): Answers {
  const answers = known instanceof Map || !isLong(known) ? known : byName(known);
  answer.next = chainIn(answers, answer.name);
  return answers instanceof Map ? answers.set(answer.name, answer) : answer;
}
