import { lineageOf, type OutlineEntry } from "../../src/diff/outline.js";
import type { FunctionDeclaration } from "../../src/syntax/ast/index.js";
import type { WrittenCall } from "../conformance/accuracy/written-calls.js";
import type { CodeBase } from "../conformance/code-base.js";
import { aggregateName, firstParameterTypes } from "./mangling.js";
import { type Aggregate, type Braces, Source } from "./sources.js";

export interface FunctionInSource {
  readonly source: Source;
  readonly entry: OutlineEntry;
  readonly declaration: FunctionDeclaration;
}

/** A call that the compiler bound, with the places where a rival for it could go. */
export interface Opening {
  readonly name: string;
  readonly line: number;
  readonly followsDot: boolean;
  readonly hasTemplateArguments: boolean;
  readonly caller: FunctionInSource;
  readonly body: Braces;
  readonly target: FunctionInSource;
  /** Whether the target is declared at module level, perhaps in an eponymous template. */
  readonly isFree: boolean;
  readonly firstParameterType: string;
  /** For a UFCS call, the code base's aggregates that are named like the receiver's type, nearest first. */
  readonly receivers: readonly Aggregate[];
}

export function findOpenings(codeBase: CodeBase, calls: readonly WrittenCall[]): Opening[] {
  const sources = new Map([...codeBase.files].map(([path, text]) => [path, new Source(path, text)]));
  const modules = new Map([...sources.values()].map((source) => [source.module, source]));
  const sourceOf = (path: string): Source | undefined => {
    if (!sources.has(path) && /^<std>\/.*\.di?$/.test(path)) sources.set(path, Source.ofLibrary(path));
    return sources.get(path);
  };
  const types = firstParameterTypes([...new Set(calls.flatMap(({ compiled }) => compiled[0]?.symbol ?? []))]);

  return calls.flatMap((call) => {
    const { name, line, compiled } = call;
    const [first] = compiled;
    if (!first) return [];
    const [source, home] = [sourceOf(call.path), sourceOf(first.target.path)];
    const [use, declared] = [source?.find(call, name), home?.find(first.target, name)];
    if (!source || !home || !use || !declared) return [];
    const [caller, target] = [source.functionAt(use.offset), home.functionAt(declared.offset)];
    const body = caller?.declaration.body && source.bracesOf(caller.declaration.body);
    if (!caller || !body || line <= body.openLine || target?.declaration.nameStart !== declared.offset) return [];

    const isFree = lineageOf(target.entry).every((it) => it.name === name && it.declaration.kind !== "aggregate");
    const firstParameterType = types.get(first.symbol) ?? "";
    const followsDot = use.before === ".";
    const receivers = isFree && followsDot ? aggregatesNamed(aggregateName(firstParameterType), modules) : [];
    return {
      name,
      line,
      followsDot,
      hasTemplateArguments: use.after === "!",
      caller: { source, ...caller },
      body,
      target: { source: home, ...target },
      isFree,
      firstParameterType,
      receivers: receivers.toSorted((a, b) => Math.abs(a.openLine - line) - Math.abs(b.openLine - line)),
    };
  });
}

function aggregatesNamed(parts: readonly string[], modules: ReadonlyMap<string, Source>): Aggregate[] {
  const home = parts.map((_, length) => modules.get(parts.slice(0, length).join("."))).findLast(Boolean);
  return home?.aggregates().filter(({ name }) => name === parts.at(-1)) ?? [];
}
