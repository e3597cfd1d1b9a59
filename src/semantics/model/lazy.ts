import { circular, type Unknown } from "./problems.js";

let cyclesMet = 0;

/** Lets a cache see that its answer was made while something it needed was still being computed. */
export function cycleCount(): number {
  return cyclesMet;
}

export function noteCycle(): void {
  cyclesMet++;
}

/** Computes once, on first use. A use from inside the computation gets `onCycle`'s answer. */
export function lazyOr<Result>(compute: () => Result, onCycle: () => Result): () => Result {
  let running = false;
  let done: { readonly result: Result } | undefined;
  return () => {
    if (done) return done.result;
    if (running) {
      noteCycle();
      return onCycle();
    }
    running = true;
    try {
      const result = compute();
      // Whoever started the cycle will finish, and then a second attempt can succeed.
      if (result !== circular) done = { result };
      return result;
    } finally {
      running = false;
    }
  };
}

const answerCircular = (): Unknown => circular;

export function lazy<Result>(compute: () => Result | Unknown): () => Result | Unknown {
  return lazyOr<Result | Unknown>(compute, answerCircular);
}

/** Like `lazy`, with one answer for each object. */
export function memoised<Key extends object, Result>(
  compute: (key: Key) => Result,
  onCycle: (key: Key) => Result,
): (key: Key) => Result {
  const answers = new WeakMap<Key, () => Result>();
  return (key) => {
    let answer = answers.get(key);
    if (!answer) {
      answer = lazyOr(
        () => compute(key),
        () => onCycle(key),
      );
      answers.set(key, answer);
    }
    return answer();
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
