import { isWithin } from "../trees/paths.js";
import type { Build, Setting } from "./project.js";

/** What the two builds disagree on. Paths are as reported, such as `<dep>/NAME/source/a.d`. */
export interface Difference {
  readonly versions?: Iterable<string>;
  readonly debugIdentifiers?: Iterable<string>;
  /** Files that only one side can see, or that a dependency supplies in two versions. */
  readonly paths?: Iterable<string>;
}

export interface BlamedSetting {
  readonly path: string;
  readonly line: number;
  readonly side: "base" | "head";
}

function identity(setting: Setting): string {
  return `${setting.kind} ${setting.subject} ${setting.value}`;
}

/** The changed line of a recipe, a selections file or `.gitmodules` that explains a difference, if one does. */
export function blameSetting(base: Build, head: Build, difference: Difference): BlamedSetting | undefined {
  const versions = new Set(difference.versions);
  const debugIdentifiers = new Set(difference.debugIdentifiers);
  const paths = [...(difference.paths ?? [])];
  const concerns = ({ kind, subject }: Setting): boolean => {
    if (kind === "version") return versions.has(subject);
    if (kind === "debug") return debugIdentifiers.has(subject);
    return paths.some((path) => isWithin(path, subject));
  };
  const sides = [
    { side: "head", build: head, other: base },
    { side: "base", build: base, other: head },
  ] as const;
  const trails = sides.flatMap(({ side, build, other }) => {
    const shared = new Set(other.settings.map(identity));
    return build.settings
      .filter((setting) => !shared.has(identity(setting)) && concerns(setting))
      .flatMap((setting) => setting.trail)
      .map(({ path, line, key }) => ({ place: { path, line, side }, changed: !other.isStated(key) }));
  });
  return (trails.find(({ changed }) => changed) ?? trails[0])?.place;
}
