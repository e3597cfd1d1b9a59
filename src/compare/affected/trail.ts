import type { SourceDiff } from "../../diff/source-diff.js";
import type { Passage, Spot } from "../../diff/text.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Corpus } from "./corpus.js";
import { isImplicitMember } from "./declared-names.js";
import { followConstructors } from "./follow-constructors.js";
import { followDeclaration, followUnlistedNames } from "./follow-declarations.js";
import { followArgument } from "./follow-names.js";
import { followAbilities, followHandler, followType } from "./follow-types.js";
import { followExistence, followValue } from "./follow-values.js";
import type { Interest } from "./interest.js";
import type { DeadEnd, Lead } from "./lead.js";

/** A lead, with the changed token that it started from. */
export interface Trace {
  readonly lead: Lead;
  readonly origin: Spot;
}

export interface Affected {
  readonly interests: readonly Interest[];
  /** The changes whose indirect effects were not followed to the end. */
  readonly unfollowed: readonly Spot[];
  /** The new names of which only some uses were tested for ambiguity. */
  readonly crowded: readonly Spot[];
}

/**
 * How much work goes into the indirect effects of a change. Types and constants are followed by their spelling
 * alone, which from a much-used one leads everywhere.
 */
const indirectBudget = 150_000;

/** What is charged for a search of the sources, a look at one declaration, the sites of one name, and all sites. */
const cost = { search: 300, look: 20, name: 200, character: 4 } as const;

function isDeadEnd(lead: Lead): lead is DeadEnd {
  return lead.kind === "crowded" || lead.kind === "unfollowed";
}

function next(lead: Exclude<Lead, { kind: "sites" } | DeadEnd>, corpus: Corpus): Iterable<Lead> {
  switch (lead.kind) {
    case "declaration":
      return followDeclaration(lead.entry, corpus);
    case "unlisted":
      return followUnlistedNames(lead.entry, corpus);
    case "argument":
      return followArgument(lead.entry, lead.given, corpus);
    case "value":
      return followValue(lead.entry, corpus);
    case "existence":
      return followExistence(lead.entry, corpus);
    case "constructors":
      return followConstructors(lead.entry, corpus);
    case "type":
      return followType(lead.entry, lead.names, corpus);
    case "handler":
      return followHandler(lead.entry, lead.names, corpus);
    case "abilities":
      return followAbilities(lead.entry, corpus);
  }
}

function costOf(lead: Lead): number {
  if (lead.kind !== "sites") return lead.kind === "handler" ? cost.look : cost.search;
  const length = lead.passage.end - lead.passage.start;
  if (!lead.names) return length * cost.character;
  return [...lead.names].some(isImplicitMember) ? length : lead.names.size * cost.name;
}

function detailOf(lead: Lead): string {
  if (lead.kind === "argument") return lead.given;
  if ("names" in lead) return lead.names ? [...lead.names].join() : "*";
  return lead.entry.name;
}

function passageOf(lead: Lead): Passage {
  return lead.kind === "sites" ? lead.passage : lead.entry;
}

/** Names and their aliases are followed to the end. Of the rest, looking at code comes before searching for more. */
function queueOf({ kind }: Lead, isDirect: boolean): "direct" | "looks" | "searches" {
  if (isDirect && ["sites", "declaration", "constructors", "crowded"].includes(kind)) return "direct";
  return kind === "sites" || kind === "handler" ? "looks" : "searches";
}

/** Follows the indirect effects nearest first, while the budget lasts. */
export function followTraces(start: readonly Trace[], corpus: Corpus, diff: SourceDiff): Affected {
  const interests: Interest[] = [];
  const givenUp: Record<DeadEnd["kind"], Set<Spot>> = { crowded: new Set(), unfollowed: new Set() };
  const seen = new Map<SourceFile, Set<string>>();
  const queues: Record<ReturnType<typeof queueOf>, Trace[]> = { direct: [], looks: [], searches: [] };

  const add = (lead: Lead, origin: Spot, isDirect: boolean): void => {
    const { file, start, end } = passageOf(lead);
    const queue = queueOf(lead, isDirect);
    const key = `${lead.kind} ${start} ${end} ${detailOf(lead)}`;
    const keys = seen.get(file) ?? new Set();
    if (keys.has(`direct ${key}`) || keys.has(`${queue} ${key}`)) return;
    seen.set(file, keys.add(`${queue} ${key}`));
    queues[queue].push({ lead, origin });
  };
  const follow = ({ lead, origin }: Trace, isDirect: boolean): void => {
    const { file, start, end } = passageOf(lead);
    if (isDeadEnd(lead)) givenUp[lead.kind].add(origin);
    else if (lead.kind !== "sites") for (const found of next(lead, corpus)) add(found, origin, isDirect);
    else if (diff.inHead(file) === file && lead.names?.size !== 0) {
      interests.push({ file, span: { start, end }, names: lead.names, origin });
    }
  };

  for (const { lead, origin } of start) add(lead, origin, true);
  for (const trace of queues.direct) follow(trace, true);
  let budget = indirectBudget;
  const take = (): Trace | undefined => queues.looks.shift() ?? queues.searches.shift();
  for (let trace = take(); trace; trace = take()) {
    const price = costOf(trace.lead);
    if (price > budget) {
      givenUp.unfollowed.add(trace.origin);
    } else {
      budget -= price;
      follow(trace, false);
    }
  }
  return { interests, unfollowed: [...givenUp.unfollowed], crowded: [...givenUp.crowded] };
}
