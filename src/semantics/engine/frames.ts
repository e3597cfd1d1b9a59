import { forgetProvisional } from "./provisional.js";
import { ReadSet } from "./read-set.js";

let framesOpened = 0;

/** A computation in progress. */
export class Frame {
  readonly id = ++framesOpened;
  readonly depth: number;
  /** The outermost unfinished computation that it has needed. */
  needs: Frame | undefined = undefined;
  /** The subjects of the answers that were made with a stand-in for its own. */
  provisional: object[] | undefined = undefined;

  constructor(
    readonly outer: Frame | undefined,
    /** Where its part of `reads` begins. */
    readonly firstRead: number,
    readonly subject: object | undefined,
    readonly name: unknown,
    /** The next outer one that answers the same question. */
    readonly alike: Frame | undefined,
  ) {
    this.depth = (outer?.depth ?? 0) + 1;
  }
}

/** Of all computations in progress, outermost first. */
const reads: ReadSet[] = [];
let current: Frame | undefined;
let alteredReads = 0;

export function currentFrame(): Frame | undefined {
  return current;
}

export function openFrame(subject?: object, name?: unknown, alike?: Frame): Frame {
  current = new Frame(current, reads.length, subject, name, alike);
  return current;
}

/** What it has read stays with the outer computation, unless `takeReads` has taken it. */
export function closeFrame(frame: Frame): void {
  current = frame.outer;
  if (!current) reads.length = 0;
  if (frame.provisional) forgetProvisional(frame);
  if (frame.needs) noteNeed(frame.needs);
}

export function takeReads({ firstRead }: Frame): ReadSet[] | undefined {
  return reads.length > firstRead ? reads.splice(firstRead) : undefined;
}

/** Grows whenever something altered is read, be it through a remembered answer. */
export function alteredReadCount(): number {
  return alteredReads;
}

export function noteRead(readSet: ReadSet): void {
  if (readSet.isAltered) alteredReads++;
  if (!current || readSet.notedBy === current.id) return;
  readSet.notedBy = current.id;
  reads.push(readSet);
}

export function noteNeed(unfinished: Frame): void {
  if (current && unfinished.depth < (current.needs ?? current).depth) current.needs = unfinished;
}

/** No other world gets the answer that is being computed. */
export function tieToWorld(): void {
  if (current) noteRead(new ReadSet(undefined));
}

/** For an answer that a limit decided. Where a limit is hit depends on what was asked before. */
export function cutOff<Reason>(reason: Reason): Reason {
  tieToWorld();
  return reason;
}

/** Asks without reading. Undefined if the answer rests on a computation that is still in progress. */
export function askAside<Result>(ask: () => Result): Result | undefined {
  const [frame, altered] = [openFrame(), alteredReads];
  try {
    const result = ask();
    return frame.needs ? undefined : result;
  } finally {
    takeReads(frame);
    alteredReads = altered;
    frame.needs = undefined;
    closeFrame(frame);
  }
}
