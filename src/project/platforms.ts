import type { Platform } from "../config/config.js";
import type { Compiler } from "../stdlib/standard-library.js";

const everywhere =
  "all D_Version2 assert D_PreConditions D_PostConditions D_Invariants D_ModuleInfo D_Exceptions D_TypeInfo " +
  "X86_64 D_HardFloat LittleEndian D_LP64";

const byPlatform: Readonly<Record<Platform, string>> = {
  linux: "linux Posix CRuntime_Glibc CppRuntime_Gcc D_PIC",
  windows: "Windows Win64 CRuntime_Microsoft CppRuntime_Microsoft",
  macos: "OSX darwin Posix CppRuntime_Clang D_ObjectiveC D_PIC",
};

const systems: Readonly<Record<Platform, readonly string[]>> = {
  linux: ["linux", "posix"],
  windows: ["windows"],
  macos: ["osx", "darwin", "posix"],
};

/** A platform on x86-64, and the compiler that builds for it. */
export interface Target {
  readonly platform: Platform;
  readonly compiler: Compiler;
}

/** Each with the release of D that brought it. */
const newer: Readonly<Record<Platform, Readonly<Record<string, number>>>> = {
  linux: { CppRuntime_GNU: 2110 },
  windows: {},
  macos: { CppRuntime_LLVM: 2110, Apple: 2112 },
};

/** Those that all compilers of a release agree on. A release that is not known is taken to be current. */
export function predefinedVersions(platform: Platform, release = Number.POSITIVE_INFINITY): string[] {
  const added = Object.entries(newer[platform]).flatMap(([name, since]) => (release >= since ? [name] : []));
  return [...`${everywhere} ${byPlatform[platform]}`.split(" "), ...added];
}

/** Whether a dub platform specification, such as `posix-ldc`, holds. Its parts are optional but ordered. */
export function matchesPlatform(specification: string, { platform, compiler }: Target): boolean {
  const parts = specification.split("-").filter(Boolean);
  for (const names of [systems[platform], ["x86_64"], [compiler]]) {
    if (names.includes(parts[0] ?? "")) parts.shift();
  }
  return parts.length === 0;
}
