import { circular } from "../model/problems.js";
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
import { ReadSet } from "./read-set.js";
import { currentWorld } from "./world.js";

/** How one kind of question is answered. */
export interface Question<Key, Result> {
  readonly compute: (key: Key) => Result;
  /**
   * The stand-in that a use from inside the computation gets. What is computed from it is kept only until the cycle
   * ends, so that results do not depend on what was asked first. Without one, such a use computes again.
   */
  readonly onCycle: ((key: Key) => Result) | undefined;
  /** The result holds new symbols or scopes, which must never be made twice, so it outlasts a cycle. */
  readonly keeps: boolean;
  /** Where another world comes to an equal result, whatever has read this answer holds there too. */
  readonly equals: ((first: Result, second: Result) => boolean) | undefined;
}

class Answer<Result> {
  next: Answer<Result> | undefined = undefined;

  constructor(
    readonly result: Result,
    /** Undefined if it holds in every world. */
    readonly reads: ReadSet | undefined,
    /** The computation whose stand-in it was made with. */
    readonly needs: Frame | undefined,
  ) {}
}

/** The answers to one question: one for each group of worlds that agree on all that it reads. */
export class Memo<Key, Result> {
  private first: Answer<Result> | undefined = undefined;
  private provisional: Answer<Result> | undefined = undefined;
  private running: Frame | undefined = undefined;

  ask(question: Question<Key, Result>, key: Key): Result {
    for (let answer = this.provisional ?? this.first; answer; answer = answer.next) {
      const { reads, needs } = answer;
      if (reads) {
        if (!reads.holdsIn(currentWorld())) continue;
        noteRead(reads);
      }
      if (needs) noteNeed(needs);
      return answer.result;
    }
    if (!this.running) return this.answer(question, key);
    if (!question.onCycle) return question.compute(key);
    noteNeed(this.running);
    return question.onCycle(key);
  }

  forget(): void {
    this.provisional = undefined;
  }

  private answer(question: Question<Key, Result>, key: Key): Result {
    const frame = openFrame();
    let reads: ReadSet | undefined;
    this.running = frame;
    try {
      const result = question.compute(key);
      const { needs } = frame;
      const keeps = question.keeps && !isUnknown(result);
      if (keeps || (!needs && !(question.keeps && result === circular))) {
        reads = this.lastingReads(takeReads(frame), question, key, result);
        this.append(new Answer(result, reads, undefined));
      } else if (needs && question.onCycle) {
        reads = joined(takeReads(frame));
        this.provisional = new Answer(result, reads, needs);
        needs.provisional ??= [];
        needs.provisional.push(this);
      }
      return result;
    } finally {
      this.running = undefined;
      closeFrame(frame);
      if (reads) noteRead(reads);
    }
  }

  private lastingReads(
    parts: readonly ReadSet[] | undefined,
    { compute, equals }: Question<Key, Result>,
    key: Key,
    result: Result,
  ): ReadSet | undefined {
    if (!this.first && !(parts && equals)) return joined(parts);
    const rivals: ReadSet[] = [];
    for (let older = this.first; older; older = older.next) if (older.reads) rivals.push(older.reads);
    const isAltered = parts?.some((part) => part.isAltered) ?? false;
    const comesToSame = (): boolean => {
      const before = alteredReadCount();
      return (equals?.(result, compute(key)) ?? false) && (isAltered || alteredReadCount() === before);
    };
    const isSame = equals && ((): boolean => askAside(comesToSame) ?? false);
    return new ReadSet(parts ?? [], isSame, rivals.length > 0 ? rivals : undefined);
  }

  private append(answer: Answer<Result>): void {
    let last = this.first;
    while (last?.next) last = last.next;
    if (last) last.next = answer;
    else this.first = answer;
  }
}

/** It holds no symbols, and may only come from asking in the middle of a cycle. */
function isUnknown(result: unknown): boolean {
  return typeof result === "object" && result !== null && "kind" in result && result.kind === "unknown";
}

function joined(parts: readonly ReadSet[] | undefined): ReadSet | undefined {
  return parts && parts.length > 1 ? new ReadSet(parts) : parts?.[0];
}
