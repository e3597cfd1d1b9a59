import { groupBy } from "../../src/collections.js";
import { type Place, showPlace } from "../cases/case.js";
import type { Files } from "../conformance/scratch.js";
import type { Insertion, Plant } from "./plant.js";

/** Names a line in every version that has it: `path:line` for one of the code base, and otherwise by its plant. */
export type Origin = string;

interface Line {
  readonly text: string;
  readonly origin: Origin;
  readonly plant?: Plant;
}

export interface VersionOptions {
  /** Only the plants' groundwork. */
  readonly withoutNewcomers?: boolean;
  /** Other text for some lines; it may hold several. */
  readonly rewritten?: ReadonlyMap<Origin, string>;
}

/** The code base with some plants in it, and where each of its lines came from. */
export class Version {
  readonly files: Files;
  /** Of the files that differ from the original. */
  readonly #lines = new Map<string, readonly Line[]>();

  constructor(original: Files, plants: readonly Plant[], { withoutNewcomers, rewritten }: VersionOptions = {}) {
    const added = plants
      .flatMap((plant) => plant.insertions.map((it, index) => ({ ...it, lines: linesOf(it, plant, index) })))
      .filter(({ isGroundwork }) => isGroundwork || !withoutNewcomers);
    const rewrittenPaths = [...(rewritten?.keys() ?? [])].map((origin) => origin.replace(/:\d+$/, ""));
    const files = new Map(original);
    for (const path of new Set([...added.map((it) => it.path), ...rewrittenPaths.filter((it) => original.has(it))])) {
      const byLine = groupBy(
        added.filter((it) => it.path === path),
        (it) => it.afterLine,
      );
      const after = (line: number): Line[] => byLine.get(line)?.flatMap(({ lines }) => lines) ?? [];
      const own = (original.get(path) ?? "").split("\n");
      const lines = [
        ...after(0),
        ...own.flatMap((text, index) => [{ text, origin: showPlace({ path, line: index + 1 }) }, ...after(index + 1)]),
      ].flatMap((line) => (rewritten?.get(line.origin) ?? line.text).split("\n").map((text) => ({ ...line, text })));
      this.#lines.set(path, lines);
      files.set(path, lines.map(({ text }) => text).join("\n"));
    }
    this.files = files;
  }

  originOf(place: Place): Origin {
    return this.#lines.get(place.path)?.[place.line - 1]?.origin ?? showPlace(place);
  }

  /** The plant that wrote a line. */
  plantAt({ path, line }: Place): Plant | undefined {
    return this.#lines.get(path)?.[line - 1]?.plant;
  }

  textAt({ path, line }: Place): string {
    return (
      this.#lines.get(path)?.[line - 1]?.text ?? this.files.get(path)?.split("\n", Math.max(0, line))[line - 1] ?? ""
    );
  }
}

function linesOf({ text }: Insertion, plant: Plant, index: number): Line[] {
  return text.split("\n").map((code, line) => ({ text: code, origin: `plant ${plant.id}.${index}.${line}`, plant }));
}
