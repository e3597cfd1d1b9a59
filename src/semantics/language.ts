import type { Scope } from "./model/scope.js";

/** The `-preview` flags that change what a call binds to, in lower case. */
const modelledPreviews = ["in", "rvaluerefparam", "fixaliasthis"] as const;

/** These only make the compiler accept or reject more code. */
const harmlessPreviews =
  "all dip25 dip1000 dip1008 dip1021 bitfields fieldwise safer nosharedaccess inclusiveincontracts fiximmutableconv " +
  "systemvariables shortenedmethods intpromote dtorfields markdown";

const knownPreviews = new Set([...modelledPreviews, ...harmlessPreviews.split(" ")]);

export function isKnownPreview(name: string): boolean {
  return knownPreviews.has(name.toLowerCase());
}

export function hasPreview({ module: { program } }: Scope, name: (typeof modelledPreviews)[number]): boolean {
  return program.isVersionSet(`-preview=${name}`) || program.isVersionSet("-preview=all");
}

/** Whether the compiler is at least this release, such as 2111. One that we cannot tell is taken to be current. */
export function hasRelease({ module: { program } }: Scope, release: number): boolean {
  return (program.setting("languageVersion") ?? release) >= release;
}
