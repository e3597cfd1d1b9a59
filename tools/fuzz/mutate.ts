import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";

/** What a format's inputs are made from. */
export interface Material {
  readonly samples: readonly string[];
  /** Pairs that nest, or with an empty second part repeat. */
  readonly nestings: readonly (readonly [string, string])[];
}

const depths = [3, 40, 240, 260, 1400, 1600, 20_000];
const oddities = ["\0", "\x1a", "\r", "\u2028", "\ufeff", "\ud800", "é", "😀", "\\", '"', "'", "`", "#", "\t", "\n"];

class Mutator {
  private readonly generator: ReturnType<typeof mersenne>;

  constructor(
    seed: number,
    private readonly material: Material,
  ) {
    this.generator = mersenne(seed);
  }

  input(): Uint8Array {
    let text = this.sample();
    for (let count = 1 + this.below(3); count > 0; count--) text = this.mutate(text);
    return this.encode(text);
  }

  private below(limit: number): number {
    return uniformInt(this.generator, 0, Math.max(0, limit - 1));
  }

  private pick<T>(items: readonly T[], otherwise: T): T {
    return items[this.below(items.length)] ?? otherwise;
  }

  private sample(): string {
    return this.pick(this.material.samples, "");
  }

  /** Mostly between tokens, since a cut inside one seldom gets past the lexer. */
  private cut(text: string): number {
    const at = this.below(text.length + 1);
    return this.below(4) === 0 ? at : at + Math.max(0, text.slice(at, at + 40).search(/\W/));
  }

  private mutate(text: string): string {
    const at = this.cut(text);
    const [before, after] = [text.slice(0, at), text.slice(at)];
    const other = this.sample();
    const piece = other.slice(this.cut(other));
    const few = (from: string): number => this.cut(from.slice(0, 12));
    switch (this.below(12)) {
      case 0:
        return before;
      case 1:
        return after;
      case 2:
        return before + piece;
      case 3:
        return before + this.pick(oddities, "") + after;
      case 4: {
        const [open, close] = this.pick(this.material.nestings, ["", ""]);
        const depth = this.pick(depths, 1);
        const inside = this.below(2) === 0 ? few(after) : after.length;
        return (
          before +
          open.repeat(depth) +
          after.slice(0, inside) +
          close.repeat(this.below(3) ? depth : 0) +
          after.slice(inside)
        );
      }
      case 5:
      case 6:
      case 7:
        return before + after.slice(few(after));
      default:
        return `${before} ${piece.slice(0, few(piece))} ${after.slice(this.below(2) * few(after))}`;
    }
  }

  private encode(text: string): Uint8Array {
    const bytes = Buffer.from(text, this.below(20) === 0 ? "utf16le" : "utf8");
    if (this.below(20) === 0) bytes[this.below(bytes.length)] = this.below(256);
    return bytes;
  }
}

/** A sample that is truncated, spliced, deeply nested or damaged. The same seed gives the same bytes. */
export function inputFor(seed: number, material: Material): Uint8Array {
  return new Mutator(seed, material).input();
}
