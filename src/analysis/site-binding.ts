import type { Operation, Resolution, Site, Target } from "../semantics/bindings.js";

export interface BindingTarget {
  readonly symbol: string;
  readonly path: string;
  readonly line: number;
  /** Set when the language does it by itself. The place is then the site's. */
  readonly builtIn?: true;
}

export interface Binding {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly name: string;
  /** Set for an implied call. */
  readonly operation?: Operation;
  readonly status: "resolved" | "undecided";
  /** One for each that the site's template instances reach; when undecided, the candidates left. */
  readonly targets: readonly BindingTarget[];
  /** When undecided: whether it may call something that is not among the targets. */
  readonly open?: boolean;
  /** When undecided: why. */
  readonly reason?: string;
}

/** One answer for all of a site's instances, or none when it only names a property of the language or copies bits. */
export function bindingOf(site: Site): Binding | undefined {
  // An instance that fails is one that the program only tries, as in `__traits(compiles)`.
  const compiling = site.resolutions.filter(({ status }) => status !== "failed");
  const listsBuiltIn = site.operation !== undefined && site.operation !== "copy";
  const resolutions =
    compiling.length > 0 ? compiling.filter(({ status }) => listsBuiltIn || status !== "builtin") : site.resolutions;
  if (resolutions.length === 0) return undefined;

  const { file, offset, name, operation } = site;
  const position = { path: file.path, ...file.position(offset), name, ...(operation && { operation }) };
  const all = resolutions.flatMap(({ targets }) => targets.map(bindingTarget));
  const targets = [
    ...new Map(all.map((target) => [`${target.path}:${target.line}:${target.symbol}`, target])).values(),
  ];
  const doubtful = resolutions.find(({ status }) => status !== "resolved" && status !== "builtin");
  if (!doubtful) return { ...position, status: "resolved", targets };
  const open = resolutions.some((resolution) => resolution.open || resolution.status === "failed");
  return { ...position, status: "undecided", targets, open, reason: reasonOf(doubtful) };
}

function bindingTarget({ symbol, kind, file, offset }: Target): BindingTarget {
  return { symbol, path: file.path, line: file.position(offset).line, ...(kind === "builtin" && { builtIn: true }) };
}

const failures = {
  undefined: "no declaration of this name was found",
  ambiguous: "several candidates fit equally well",
  mismatch: "no candidate fits the arguments",
} as const;

/** Why a resolution is undecided or has failed. */
export function reasonOf({ failure, doubt }: Resolution): string {
  return failure ? failures[failure] : (doubt?.reason ?? "the candidates could not be ranked");
}
