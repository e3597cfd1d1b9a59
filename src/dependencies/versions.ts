import { InputError } from "../errors.js";
import type { DependencySource } from "./source.js";

const exactVersion = /^\d+\.\d+\.\d+(?:[-+][\w.+-]+)?$/;

/** A dub version specification as a range of the semver package, which reads `~>` and `^0.x` differently. */
function toSemverRange(specification: string): string | undefined {
  if (specification === "*") return ">=0.0.0-0";
  const [, operator, major, minor, patch, rest = ""] =
    /^(~>|\^)\s*(\d+)(?:\.(\d+))?(?:\.(\d+))?([-+][\w.+-]+)?$/.exec(specification) ?? [];
  if (operator === undefined) {
    return /^(?:[<>]=?\s*\d+\.\d+\.\d+(?:[-+][\w.+-]+)?(?: +|$)){1,2}$/.test(specification) ? specification : undefined;
  }
  const lowest = `${major}.${minor ?? 0}.${patch ?? 0}${rest}`;
  if (operator === "^" && major === "0" && patch !== undefined) return lowest;
  const keepsMinor = operator === "^" ? major === "0" && minor !== undefined : patch !== undefined;
  return `>=${lowest} <${keepsMinor ? `${major}.${Number(minor) + 1}` : `${Number(major) + 1}.0`}.0-0`;
}

/** The version that dub would select: the highest release that fits, else the highest pre-release. */
export async function bestVersion(name: string, specification: string, source: DependencySource): Promise<string> {
  const wanted = specification.trim().replace(/^==\s*/, "");
  if (exactVersion.test(wanted) || /^~[^>]/.test(wanted)) return wanted;
  const range = wanted.length < 256 ? toSemverRange(wanted) : undefined;
  if (range === undefined) throw new InputError("that is not a version or a range of versions");
  const available = await source.versions(name);
  const { default: maxSatisfying } = await import("semver/ranges/max-satisfying.js");
  const releases = available.filter((version) => /^[\d.]+(?:\+|$)/.test(version));
  const best =
    maxSatisfying(releases, range) ??
    maxSatisfying(available, range, { includePrerelease: true }) ??
    (wanted === "*" ? available.find((version) => version === "~master") : undefined);
  if (!best) throw new InputError("no available version fits");
  return best;
}
