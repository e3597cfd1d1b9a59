import { circular } from "../model/problems.js";
import { type Answer, type Answers, answerOf, chainIn, isAnswerTo, withAnswer } from "./answers.js";
import {
  alteredReadCount,
  askAside,
  closeFrame,
  type Frame,
  noteNeed,
  noteRead,
  openFrame,
  takeReads,
} from "./frames.js";
import { keepUntilEnd, provisionalOf } from "./provisional.js";
import { ReadSet } from "./read-set.js";
import { currentWorld } from "./world.js";

/** What questions are asked about. It holds their answers: one for each group of worlds that agree on all that was read. */
export interface Subject {
  answers: Answers;
}

/** How one kind of question is answered. `detail` is passed on, and must not change the answer. */
export interface Question<Asked, Name, Detail, Result> {
  readonly compute: (subject: Asked, name: Name, detail: Detail) => Result;
  /**
   * The stand-in that a use from inside the computation gets. What is computed from it is kept only until the cycle
   * ends, so that results do not depend on what was asked first. Without one, such a use computes again.
   */
  readonly onCycle: ((subject: Asked) => Result) | undefined;
  /** The result holds new symbols or scopes, which must never be made twice, so it outlasts a cycle. */
  readonly keeps: boolean;
  /** Where another world comes to an equal result, whatever has read this answer holds there too. */
  readonly equals: ((first: Result, second: Result) => boolean) | undefined;
  /** The innermost computation of an answer to it. */
  running: Frame | undefined;
}

function recalled<Asked, Name, Detail, Result>(
  answers: Answers,
  question: Question<Asked, Name, Detail, Result>,
  name: Name,
): Answer<Result> | undefined {
  for (let answer = chainIn(answers, name); answer; answer = answer.next) {
    if (!isAnswerTo(answer, question, name)) continue;
    const { reads } = answer;
    if (reads && !reads.holdsIn(currentWorld())) continue;
    if (reads) noteRead(reads);
    return answer;
  }
  return undefined;
}

export function ask<Asked extends Subject, Name, Detail, Result>(
  question: Question<Asked, Name, Detail, Result>,
  subject: Asked,
  name: Name,
  detail: Detail,
): Result {
  const known = recalled(subject.answers, question, name);
  return known ? known.result : askAnew(question, subject, name, detail);
}

function askAnew<Asked extends Subject, Name, Detail, Result>(
  question: Question<Asked, Name, Detail, Result>,
  subject: Asked,
  name: Name,
  detail: Detail,
): Result {
  for (const { cycle, answers } of provisionalOf(subject)) {
    const provisional = recalled(answers, question, name);
    if (!provisional) continue;
    noteNeed(cycle);
    return provisional.result;
  }
  for (let frame = question.running; frame; frame = frame.alike) {
    if (frame.subject !== subject || frame.name !== name) continue;
    if (!question.onCycle) return question.compute(subject, name, detail);
    noteNeed(frame);
    return question.onCycle(subject);
  }
  return answer(question, subject, name, detail);
}

function answer<Asked extends Subject, Name, Detail, Result>(
  question: Question<Asked, Name, Detail, Result>,
  subject: Asked,
  name: Name,
  detail: Detail,
): Result {
  const frame = openFrame(subject, name, question.running);
  question.running = frame;
  let reads: ReadSet | undefined;
  try {
    const result = question.compute(subject, name, detail);
    const { needs } = frame;
    const keeps = question.keeps && !isUnknown(result);
    if (keeps || (!needs && !(question.keeps && result === circular))) {
      const parts = takeReads(frame);
      const rivals = rivalsIn(subject.answers, question, name);
      const isSame = question.equals && parts && sameResult(question, subject, name, detail, result, parts);
      reads = rivals || isSame ? new ReadSet(parts ?? [], isSame, rivals) : joined(parts);
      subject.answers = withAnswer(subject.answers, answerOf(question, name, result, reads));
    } else if (needs && question.onCycle) {
      reads = joined(takeReads(frame));
      keepUntilEnd(needs, subject, answerOf(question, name, result, reads));
    }
    return result;
  } finally {
    question.running = frame.alike;
    closeFrame(frame);
    if (reads) noteRead(reads);
  }
}

/** The read sets of the answers that other worlds have to a question. */
function rivalsIn(answers: Answers, question: object, name: unknown): ReadSet[] | undefined {
  let rivals: ReadSet[] | undefined;
  for (let older = chainIn(answers, name); older; older = older.next)
    if (older.question === question && older.name === name && older.reads) rivals = [older.reads, ...(rivals ?? [])];
  return rivals;
}

/** Tells whether the current world comes to an equal result, without reading anything altered that the first did not. */
function sameResult<Asked, Name, Detail, Result>(
  { compute, equals }: Question<Asked, Name, Detail, Result>,
  subject: Asked,
  name: Name,
  detail: Detail,
  result: Result,
  parts: readonly ReadSet[],
): () => boolean {
  const isAltered = parts.some((part) => part.isAltered);
  const comesToSame = (): boolean => {
    const before = alteredReadCount();
    return (equals?.(result, compute(subject, name, detail)) ?? false) && (isAltered || alteredReadCount() === before);
  };
  return () => askAside(comesToSame) ?? false;
}

/** It holds no symbols, and may only come from asking in the middle of a cycle. */
function isUnknown(result: unknown): boolean {
  return typeof result === "object" && result !== null && "kind" in result && result.kind === "unknown";
}

function joined(parts: readonly ReadSet[] | undefined): ReadSet | undefined {
  return parts && parts.length > 1 ? new ReadSet(parts) : parts?.[0];
}
