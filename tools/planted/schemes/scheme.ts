import type { Random } from "../../conformance/random.js";
import type { Opening } from "../openings.js";
import type { Insertion } from "../plant.js";
import type { Braces } from "../sources.js";

export interface Context {
  readonly opening: Opening;
  readonly random: Random;
  /** Makes the plant's own names unique. */
  readonly id: number;
  /** Where new modules go. */
  readonly importPath: string;
}

/** A way to plant a newcomer. */
export interface Scheme {
  readonly name: string;
  /** What it usually turns out to be, which only serves to fill both quotas. */
  readonly aim: "hijack" | "near miss";
  /** Nothing when it does not suit the opening. */
  plant(context: Context): readonly Insertion[] | undefined;
}

export const hijack = (name: string, plant: Scheme["plant"]): Scheme => ({ name, aim: "hijack", plant });
export const nearMiss = (name: string, plant: Scheme["plant"]): Scheme => ({ name, aim: "near miss", plant });

export function atStart({ path, openLine }: Braces, text: string): Insertion {
  return { path, afterLine: openLine, text };
}

export function atEnd({ path, closeLine }: Braces, text: string): Insertion {
  return { path, afterLine: closeLine - 1, text };
}

export function groundwork(insertion: Insertion): Insertion {
  return { ...insertion, isGroundwork: true };
}

/** The innermost aggregate around the call. */
export function callersAggregate({ caller: { source, entry } }: Opening): Braces | undefined {
  const parent = entry.parent?.declaration;
  return parent?.kind === "aggregate" && parent.body ? source.bracesOf(parent.body) : undefined;
}

/** At the top of the calling module, where no label or condition applies. */
export function atModuleLevel({ caller: { source } }: Opening, text: string): Insertion {
  const header = /^module\b.*;.*$/m.exec(source.text);
  return { path: source.path, afterLine: header ? source.lineOf(header.index) : 0, text };
}
