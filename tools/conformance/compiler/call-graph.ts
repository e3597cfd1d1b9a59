import type { NamedPlace, Place } from "../../cases/case.js";
import type { CompiledCall } from "./build.js";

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
