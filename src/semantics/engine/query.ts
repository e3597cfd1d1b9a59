import { circular, type Unknown } from "../model/problems.js";
import { Memo, type Question } from "./memo.js";

// Every remembered answer of the front end goes through one of these, so that its reads are replayed on each use.

type Options<Key, Result> = Partial<Omit<Question<Key, Result>, "compute">>;

export function question<Key, Result>(
  compute: (key: Key) => Result,
  { onCycle, keeps = false, equals }: Options<Key, Result> = {},
): Question<Key, Result> {
  return { compute, onCycle, keeps, equals };
}

/** One answer for each object. */
export function query<Key extends object, Result>(
  compute: (key: Key) => Result,
  options?: Options<Key, Result>,
): (key: Key) => Result {
  const asked = question(compute, options);
  const memos = new WeakMap<Key, Memo<Key, Result>>();
  return (key) => {
    let memo = memos.get(key);
    if (!memo) {
      memo = new Memo();
      memos.set(key, memo);
    }
    return memo.ask(asked, key);
  };
}

/** The answers that belong to one object, by name, number or node. */
export class Memos<Name, Key, Result> {
  private readonly memos = new Map<Name, Memo<Key, Result>>();

  ask(name: Name, asked: Question<Key, Result>, key: Key): Result {
    let memo = this.memos.get(name);
    if (!memo) {
      memo = new Memo();
      this.memos.set(name, memo);
    }
    return memo.ask(asked, key);
  }
}

/** One answer for each object and name. `detail` is passed on, and must not change the answer. */
export function queryByName<Owner extends object, Name, Result, Detail = void>(
  compute: (owner: Owner, name: Name, detail: Detail) => Result,
  options?: Options<readonly [Owner, Name, Detail], Result>,
): (owner: Owner, name: Name, detail: Detail) => Result {
  type Key = readonly [Owner, Name, Detail];
  const asked = question((key: Key) => compute(key[0], key[1], key[2]), options);
  const owned = new WeakMap<Owner, Memos<Name, Key, Result>>();
  return (owner, name, detail) => {
    let memos = owned.get(owner);
    if (!memos) {
      memos = new Memos();
      owned.set(owner, memos);
    }
    return memos.ask(name, asked, [owner, name, detail]);
  };
}

/** One answer, computed on first use. */
export function lazyOr<Result>(compute: () => Result, onCycle: () => Result, keeps = false): () => Result {
  let memo: Memo<undefined, Result> | undefined;
  let asked: Question<undefined, Result> | undefined;
  return () => {
    memo ??= new Memo();
    asked ??= { compute, onCycle, keeps, equals: undefined };
    return memo.ask(asked, undefined);
  };
}

const answerCircular = (): Unknown => circular;

export function lazy<Result>(compute: () => Result | Unknown): () => Result | Unknown {
  return lazyOr<Result | Unknown>(compute, answerCircular);
}
