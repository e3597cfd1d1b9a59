import { InputError } from "../errors.js";
import type { DependencySource } from "./source.js";

const version = String.raw`\d+\.\d+\.\d+(?:[-+][\w.+-]+)?`;
const exactVersion = new RegExp(`^${version}$`);
const bounds = new RegExp(String.raw`^(?:[<>]=?\s*${version}(?: +|$)){1,2}$`);

function isBranch(text: string): boolean {
  return /^~[^>]/.test(text);
}

/** The one version or branch that a specification names, if it is no range. */
export function pinnedVersion(specification: string): string | undefined {
  const text = specification.trim().replace(/^==\s*/, "");
  return exactVersion.test(text) || isBranch(text) ? text : undefined;
}

/** A dub version specification as a range of the semver package, which reads `~>` and `^0.x` differently. */
function toSemverRange(specification: string): string {
  const [, operator, major, minor, patch, rest = ""] =
    /^(~>|\^)\s*(\d+)(?:\.(\d+))?(?:\.(\d+))?([-+][\w.+-]+)?$/.exec(specification) ?? [];
  if (operator === undefined) {
    if (specification.length < 256 && bounds.test(specification)) return specification;
    throw new InputError("that is not a version or a range of versions");
  }
  const lowest = `>=${major}.${minor ?? 0}.${patch ?? 0}${rest}`;
  if (operator === "^" && major === "0") return `${lowest} <0.${minor ?? 0}.${Number(patch ?? 0) + 1}-0`;
  if (operator === "~>" && patch !== undefined) return `${lowest} <${major}.${Number(minor) + 1}.0-0`;
  return `${lowest} <${Number(major) + 1}.0.0-0`;
}

/** Those that a specification allows. As for dub, what follows a `+` does not count. */
export async function fitting(versions: readonly string[], specification: string): Promise<string[]> {
  const wanted = specification.trim();
  if (wanted === "*" || wanted === ">=0.0.0") return [...versions];
  const pinned = pinnedVersion(wanted);
  if (pinned !== undefined) return versions.filter((it) => it.split("+")[0] === pinned.split("+")[0]);
  const range = toSemverRange(wanted);
  const { default: satisfies } = await import("semver/functions/satisfies.js");
  return versions.filter((it) => satisfies(it, range, { includePrerelease: true }));
}

/** Releases, then pre-releases, each from the highest down; then `~master`, then other branches. */
async function byPreference(versions: readonly string[]): Promise<string[]> {
  const { default: parse } = await import("semver/functions/parse.js");
  const numbered = versions
    .flatMap((text) => (exactVersion.test(text) ? (parse(text) ?? []) : []))
    .sort((a, b) => Number(a.prerelease.length > 0) - Number(b.prerelease.length > 0) || b.compare(a));
  const branches = versions.filter(isBranch).sort().reverse();
  return [...new Set([...numbered.map(({ raw }) => raw), ...branches.filter((it) => it === "~master"), ...branches])];
}

/** `1.0.0+2.1` does for `1.0.0`. No list is asked for unless the version is unavailable as it is spelled. */
async function spellingOf(name: string, version: string, source: DependencySource): Promise<string> {
  try {
    await source.fetch({ kind: "release", name, version });
    return version;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [equal] = await fitting(await source.versions(name).catch(() => []), version);
    if (equal === undefined || equal === version) throw error;
    return equal;
  }
}

/**
 * The version that dub would select. A specification that contradicts those before it is passed over, as dub then
 * either does the same or builds nothing. `known` exists, whether or not the source lists it.
 */
export async function bestVersion(
  name: string,
  [first = "*", ...others]: readonly string[],
  source: DependencySource,
  known?: string,
): Promise<string> {
  const pinned = pinnedVersion(first);
  if (pinned !== undefined) return isBranch(pinned) ? pinned : spellingOf(name, pinned, source);
  // A faulty range is to blame before a missing list is.
  await fitting([], first);
  let left = await fitting(await byPreference([...(await source.versions(name)), ...(known ? [known] : [])]), first);
  for (const specification of others) {
    const narrowed = await fitting(left, specification);
    if (narrowed.length > 0) left = narrowed;
  }
  const [best] = left;
  if (best === undefined) throw new InputError("no available version fits");
  return best;
}
