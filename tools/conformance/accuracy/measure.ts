import { listBindings } from "../../../src/analysis/list-bindings.js";
import type { Binding } from "../../../src/analysis/site-binding.js";
import { groupBy } from "../../../src/collections.js";
import { memoryTree } from "../../../src/trees/memory.js";
import { showPlace } from "../../cases/case.js";
import { type CodeBase, callsOf, optionsFor } from "../code-base.js";
import { type Floor, shortfalls, Tally } from "../tally.js";
import { contradicts, showBinding, verdictOn, verdicts } from "./verdict.js";
import { callKey, impliedCalls, targetsOf, type WrittenCall, writtenCalls } from "./written-calls.js";

export interface AccuracyOptions extends Floor {
  /** How many examples of each kind of miss to print. */
  readonly show: number;
  /** Whether to bind once more with the embedded index, and compare. */
  readonly embedded?: boolean;
  /** How many of its answers may then differ. Default: none. */
  readonly maxDiffering?: number;
}

/** Prints how far bindwatch agrees with the compiler on a code base, and returns what falls short. */
export async function measureAccuracy(codeBase: CodeBase, options: AccuracyOptions): Promise<string[]> {
  const tree = memoryTree(codeBase.files);
  const calls = await callsOf(codeBase);
  const truth = writtenCalls(calls, codeBase.files);
  const { sites } = await listBindings(tree, optionsFor(codeBase));
  const tally = score(sites, truth, options.show);
  console.log(`With the library's sources, ${tally}`);
  console.log(`Of implied calls, ${score(sites, impliedCalls(calls, codeBase.files), options.show, true)}`);
  if (!options.embedded) return shortfalls(tally, options);

  const embedded = await listBindings(tree, { ...optionsFor(codeBase), stdlib: "embedded" });
  console.log(`With the embedded index, ${score(embedded.sites, truth, 0)}`);
  const differing = differences(embedded.sites, sites);
  console.log(`${differing.length} of its ${embedded.sites.length} answers differ from those with sources`);
  for (const difference of differing.slice(0, options.show)) console.log(`  ${difference}`);
  const { maxDiffering = 0 } = options;
  const changed = differing.length > maxDiffering ? [`the embedded index changes over ${maxDiffering} answers`] : [];
  return [...shortfalls(tally, options), ...changed];
}

function score(sites: readonly Binding[], truth: ReadonlyMap<string, WrittenCall>, show: number, areImplied = false) {
  const byKey = groupBy(sites, areImplied ? showPlace : callKey);
  const tally = new Tally(verdicts);
  for (const [key, call] of truth) {
    const [answers, targets] = [byKey.get(key) ?? [], targetsOf(call)];
    const judged = verdictOn(answers, targets);
    // The other sites of a line say nothing about an implied call.
    const verdict = areImplied && judged === "wrong" ? "missed" : judged;
    tally.add(verdict);
    if (verdict === "right" || tally.count(verdict) > show) continue;
    const ours = answers.map(showBinding).join("; ") || "no call";
    console.log(`  ${verdict}: ${key} is ${[...targets].join(", ")}; bindwatch says ${ours}`);
  }
  return tally;
}

function differences(embedded: readonly Binding[], withSources: readonly Binding[]): string[] {
  const keyOf = ({ path, line, column, name }: Binding): string => `${path}:${line}:${column} ${name}`;
  const fuller = groupBy(withSources, keyOf);
  return embedded.flatMap((site) => {
    const others = fuller.get(keyOf(site)) ?? [];
    if (others.length === 0 || !others.every((other) => contradicts(site, other))) return [];
    return [`${keyOf(site)}: ${showBinding(site)} instead of ${others.map(showBinding).join("; ")}`];
  });
}
