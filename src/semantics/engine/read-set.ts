import { currentWorld, type World } from "./world.js";

/**
 * What an answer has read: inputs, such as which file an import means, and the read sets of other answers. The answer
 * is good in every world in which all of them are the same. Each world checks a read set at most once.
 */
export class ReadSet {
  /** The computation that last noted it, which need not note it again. */
  notedBy = 0;
  /** Whether any of it is something that the change under study has altered. */
  readonly isAltered: boolean;
  private readonly number: number;

  constructor(
    /** In the order of reading, so that a check stops where a new evaluation would take another turn. */
    private readonly parts: readonly ReadSet[] | undefined,
    /** Tells whether the answer is the same although it has no parts, or one has changed. */
    private readonly isSame?: (world: World) => boolean,
    /** Those of older answers to the same question. The oldest that holds is the answer, so a world has only one. */
    private readonly rivals?: readonly ReadSet[],
    isAltered = false,
  ) {
    this.isAltered = isAltered || (parts?.some((part) => part.isAltered) ?? false);
    const world = currentWorld();
    this.number = world.numbering.next++;
    world.decide(this.number, true);
  }

  holdsIn(world: World): boolean {
    const known = world.verdictOn(this.number);
    return known === 0 ? this.check(world) : known > 0;
  }

  private check(world: World): boolean {
    const holds =
      !this.rivals?.some((rival) => rival.holdsIn(world)) &&
      (this.partsHoldIn(world) || (this.isSame?.(world) ?? false));
    // Asking again may have led back here, and others have gone by that verdict since.
    if (world.verdictOn(this.number) === 0) world.decide(this.number, holds);
    return world.verdictOn(this.number) > 0;
  }

  private partsHoldIn(world: World): boolean {
    if (!this.parts) return false;
    for (const part of this.parts) if (!part.holdsIn(world)) return false;
    return true;
  }
}
