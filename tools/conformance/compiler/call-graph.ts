import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { NamedPlace, Place } from "../../cases/case.js";
import { withFolder } from "../scratch.js";
import { type Build, compile, reportedPath } from "./gdc.js";

/** A direct call in the generated code. A call in a template appears once for each function that it reaches. */
export interface CompiledCall extends Place {
  readonly target: NamedPlace;
  /** The target's mangled name. */
  readonly symbol: string;
}

const graphFlags = ["-S", "-O0", "-fno-inline", "-fall-instantiations", "-fcallgraph-info"];

/**
 * What GDC binds the calls in a build's sources to. Its graph has no virtual calls, none that only run at compile
 * time, and none in templates that are never instantiated.
 */
export async function compiledCalls(build: Build): Promise<CompiledCall[]> {
  const graph = await withFolder(new Map(), async (output) => {
    await compile(build, [...graphFlags, "-o", join(output, "graph.s")]);
    return readFileSync(join(output, "graph.ci"), "latin1");
  });
  const spellings = new Map<string, string>();
  const calls = parseCallGraph(graph, (path) => {
    const spelling = spellings.get(path) ?? reportedPath(build.root, path);
    spellings.set(path, spelling);
    return spelling;
  });
  const sources = new Set(build.sources);
  return calls.filter(({ path }) => sources.has(path));
}

/** Reads GCC's VCG output: a node is labelled `name\npath:line:column`, and an edge with the place of the call. */
export function parseCallGraph(graph: string, spell: (path: string) => string): CompiledCall[] {
  const functions = new Map<string, NamedPlace>();
  const edges: { symbol: string; from: Place }[] = [];
  const placeOf = (label: string): Place | undefined => {
    const [, path, line] = /^(.*):(\d+):\d+$/.exec(label) ?? [];
    return path === undefined ? undefined : { path: spell(decode(path)), line: Number(line) };
  };
  for (const record of graph.split("\n")) {
    const [kind, first = "", , second = "", , third = ""] = record.split('"');
    if (kind === "node: { title: ") {
      const [name = "", position = ""] = second.split("\\n");
      // What a string mixin declares is placed in `path-mixin-LINE`; bindwatch places it at the mixin.
      const place = placeOf(position.replace(/-mixin-(\d+).*/, ":$1:1"));
      if (place) functions.set(first, { ...place, name: decode(name) });
    } else if (kind === "edge: { sourcename: ") {
      const from = placeOf(third);
      if (from) edges.push({ symbol: second, from });
    }
  }
  return edges.flatMap(({ symbol, from }) => {
    const target = functions.get(symbol);
    return target ? [{ ...from, target, symbol }] : [];
  });
}

/** The graph can run to hundreds of megabytes, so it is read as bytes and only the parts in use are decoded. */
function decode(bytes: string): string {
  return Buffer.from(bytes, "latin1").toString();
}
