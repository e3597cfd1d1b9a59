import type { Environment } from "../environment.js";
import { noteRead } from "./frames.js";
import { ReadSet } from "./read-set.js";
import { currentWorld } from "./world.js";

/** One fact of the environment. */
export interface Fact<Value> {
  read(): Value;
}

/** Reading it ties the answer being computed to the worlds that agree on it. */
export class Input<Value> implements Fact<Value> {
  private readonly seen: { readonly value: Value; readonly reads: ReadSet }[] = [];

  constructor(private readonly valueIn: (environment: Environment) => Value) {}

  read(): Value {
    const world = currentWorld();
    for (const { value, reads } of this.seen) {
      if (!reads.holdsIn(world)) continue;
      noteRead(reads);
      return value;
    }
    const value = this.valueIn(world.environment);
    const reads = new ReadSet(undefined, ({ environment }) => this.valueIn(environment) === value);
    this.seen.push({ value, reads });
    noteRead(reads);
    return value;
  }
}
