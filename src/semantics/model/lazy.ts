import { circular, type Unknown } from "./problems.js";

/** A computation in progress. */
interface Frame {
  readonly depth: number;
  /** The outermost unfinished computation that it has needed. */
  needs: Frame | undefined;
  /** Forgets the answers that were made with a stand-in for its own. */
  forget: (() => void)[] | undefined;
}

let current: Frame | undefined;
let cyclesMet = 0;

/** Lets a cache see that its answer was made while something it needed was still being computed. */
export function cycleCount(): number {
  return cyclesMet;
}

function noteNeed(unfinished: Frame): void {
  cyclesMet++;
  if (current && unfinished.depth < (current.needs ?? current).depth) current.needs = unfinished;
}

/**
 * Computes on first use. A use from inside the computation gets `onCycle`'s answer, and whatever is computed from
 * that stand-in is kept only until the cycle ends, so that results do not depend on what was asked first.
 * `keeps` is for results that hold new symbols, which must never be made twice.
 */
export function lazyOr<Result>(compute: () => Result, onCycle: () => Result, keeps = false): () => Result {
  let running: Frame | undefined;
  let done: { readonly result: Result; readonly needs: Frame | undefined } | undefined;
  return () => {
    if (done) {
      if (done.needs) noteNeed(done.needs);
      return done.result;
    }
    if (running) {
      noteNeed(running);
      return onCycle();
    }
    const outer = current;
    const frame: Frame = { depth: (outer?.depth ?? 0) + 1, needs: undefined, forget: undefined };
    const cycles = cyclesMet;
    running = frame;
    current = frame;
    try {
      const result = compute();
      const needs = keeps ? undefined : frame.needs;
      if (!keeps || result !== circular) done = { result, needs };
      if (needs) {
        needs.forget ??= [];
        needs.forget.push(() => {
          done = undefined;
        });
      }
      return result;
    } finally {
      running = undefined;
      current = outer;
      if (frame.forget) for (const forget of frame.forget) forget();
      if (frame.needs) noteNeed(frame.needs);
      else cyclesMet = cycles;
    }
  };
}

const answerCircular = (): Unknown => circular;

export function lazy<Result>(compute: () => Result | Unknown): () => Result | Unknown {
  return lazyOr<Result | Unknown>(compute, answerCircular);
}

/** Like `lazyOr`, with one answer for each object. */
export function memoised<Key extends object, Result>(
  compute: (key: Key) => Result,
  onCycle: (key: Key) => Result,
  keeps = false,
): (key: Key) => Result {
  const answers = new WeakMap<Key, () => Result>();
  return (key) => {
    let answer = answers.get(key);
    if (!answer) {
      answer = lazyOr(
        () => compute(key),
        () => onCycle(key),
        keeps,
      );
      answers.set(key, answer);
    }
    return answer();
  };
}

/** One answer for each object, from a computation that cannot need itself. */
export function cached<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const answers = new WeakMap<Key, Result>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined) {
      answer = compute(key);
      answers.set(key, answer);
    }
    return answer;
  };
}

export function getOrAdd<Key, Item>(
  map: { get(key: Key): Item | undefined; set(key: Key, item: Item): unknown },
  key: Key,
  create: () => Item,
): Item {
  let item = map.get(key);
  if (item === undefined) {
    item = create();
    map.set(key, item);
  }
  return item;
}
