import { join } from "node:path";
import { namesIn, textOf } from "./disk.js";
import type { Compiler } from "./standard-library.js";

/**
 * No file of the library states its release. Each row has a name that the file first held in that release of Phobos
 * and has held in every one since. The newest comes first, so that a later removal does no harm.
 */
const landmarks = [
  [2113, "std/uuid.d", "MonotonicUUIDsFactory"],
  [2112, "std/uuid.d", "timestampRandomUUID"],
  [2111, "std/digest/package.d", "fromHexString"],
  [2110, "std/traits.d", "DeducedParameterTypeImpl"],
  [2109, "std/utf.d", "UOutChar"],
  [2108, "std/exception.d", "errnoMsg"],
  [2107, "std/algorithm/searching.d", "FindSplitResult"],
  [2106, "std/int128.d", "toString"],
  [2105, "std/system.d", "instructionSetArchitecture"],
  [2104, "std/json.d", "emptyObject"],
  [2103, "std/format/read.d", "Flatten"],
  [2102, "std/experimental/allocator/common.d", "isAllocator"],
  [2101, "std/logger/nulllogger.d", "writeLogMsg"],
  [2100, "std/int128.d", "opBinaryRight"],
  [2099, "std/meta.d", "AppendUnique"],
  [2098, "std/utf.d", "isValidCodepoint"],
  [2097, "std/math/constants.d", "LOG10E"],
  [2096, "std/format/internal/read.d", "acceptedSpecs"],
  [2095, "std/range/primitives.d", "ImplementLength"],
  [2094, "std/internal/math/biguintcore.d", "fromMagnitude"],
  [2093, "std/algorithm/mutation.d", "moveEmplaceImpl"],
  [2092, "std/random.d", "fallbackSeed"],
  [2091, "std/functional.d", "CurryImpl"],
  [2090, "std/numeric.d", "isCorrectCustomFloat"],
] as const;

function versionByContent(importPaths: readonly string[]): number | undefined {
  const holds = (path: string, name: string): boolean =>
    importPaths.some((folder) => new RegExp(`\\b${name}\\b`).test(textOf(join(folder, path))));
  return landmarks.find(([, path, name]) => holds(path, name))?.[0];
}

function dmdVersion(folder: string): number | undefined {
  const texts = [".", "..", "../dmd"].map((place) => textOf(join(folder, place, "VERSION")));
  const minor = texts.map((text) => /^v?2\.(\d{3})\b/.exec(text)?.[1]).find(Boolean);
  return minor === undefined ? undefined : 2000 + Number(minor);
}

/** LDC's shared libraries carry the front end's minor version, as in `libphobos2-ldc-shared.so.100`. */
function ldcVersion(folder: string): number | undefined {
  const multiarch = /ldc[\\/]([\w-]+)[\\/]include/.exec(folder)?.[1] ?? "";
  const places = ["../lib", "../../lib", "../../../lib", `../../../../${multiarch}`];
  const minorsIn = (place: string): Set<string> =>
    new Set(namesIn(join(folder, place)).flatMap((name) => sharedPhobos.exec(name)?.[1] ?? []));
  const nearest = places.map(minorsIn).find((minors) => minors.size > 0);
  return nearest?.size === 1 ? 2000 + Number([...nearest][0]) : undefined;
}

const sharedPhobos = /^libphobos2-ldc-shared\.(?:so\.)?(\d{2,3})\b/;

const frontEndByGccRelease: Readonly<Record<string, number>> = {
  9: 2076,
  10: 2076,
  11: 2076,
  12: 2100,
  13: 2103,
  14: 2108,
  15: 2111,
};

function versionByPlace(compiler: Compiler, folder: string): number | undefined {
  if (compiler === "dmd") return dmdVersion(folder);
  if (compiler === "ldc") return ldcVersion(folder);
  return frontEndByGccRelease[/[\\/](\d+)[\d.]*[\\/]include[\\/]d$/.exec(folder)?.[1] ?? ""];
}

/** The `__VERSION__` of a library's compiler. What lies around it counts only outside the span of the landmarks. */
export function languageVersionOf(compiler: Compiler, importPaths: readonly string[]): number | undefined {
  const byContent = versionByContent(importPaths);
  if (byContent !== undefined && byContent < landmarks[0][0]) return byContent;
  const byPlace = versionByPlace(compiler, importPaths[0] ?? "");
  return byContent === undefined ? byPlace : Math.max(byContent, byPlace ?? 0);
}
