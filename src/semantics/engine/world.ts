import type { Environment } from "../environment.js";

/** Numbers the read sets of the worlds that share answers, so that each world can keep its verdicts in arrays. */
export class Numbering {
  next = 0;
}

const pageBits = 13;
const pageMask = (1 << pageBits) - 1;

/** One environment in which questions are asked: a side of a change in one build, or a trial of a fix. */
export class World {
  /** By the number of a read set: 1 if it holds here, -1 if not, 0 if nobody has asked. Most worlds ask for few. */
  private readonly pages: (Int8Array | undefined)[] = [];

  constructor(
    readonly environment: Environment,
    readonly numbering: Numbering,
  ) {}

  verdictOn(readSet: number): number {
    return this.pages[readSet >> pageBits]?.[readSet & pageMask] ?? 0;
  }

  decide(readSet: number, holds: boolean): void {
    const { pages } = this;
    const at = readSet >> pageBits;
    while (pages.length <= at) pages.push(undefined);
    pages[at] ??= new Int8Array(pageMask + 1);
    pages[at][readSet & pageMask] = holds ? 1 : -1;
  }
}

let active: World | undefined;

export function currentWorld(): World {
  if (!active) throw new Error("the front end was asked a question outside any world");
  return active;
}

export function inWorld<Result>(world: World, ask: () => Result): Result {
  const outer = active;
  active = world;
  try {
    return ask();
  } finally {
    active = outer;
  }
}

/** For a question that another stage asks later, when a different world or none is current. */
export function inThisWorld<Result>(ask: () => Result): () => Result {
  const world = currentWorld();
  return () => inWorld(world, ask);
}
