import type { Comparison } from "../compare/comparison.js";
import { isDeprecated } from "../diff/outline.js";
import type { Choice, Fix } from "../findings/report.js";
import { type Rebinding, type Sighting, scopedImportOf } from "../verdict/rebinding.js";
import { conversion } from "./convert.js";
import { areSeparate, lineEditsOf, type Problem, type Proposal } from "./proposal.js";
import { qualifications } from "./qualify.js";
import { selectiveImport, shorterImportList } from "./selective-import.js";
import { verify } from "./verify.js";

/** Whether the site can be given its old target back, and the author has not said that callers should leave it. */
function canRestore({ situation, loser, winner, equivalence, before }: Rebinding): boolean {
  // An import that passes by a wrapper was not written to retire it.
  const isMeant = equivalence !== undefined && winner.route[0]?.kind !== "selective-import" && !scopedImportOf(winner);
  if (!loser || isMeant || (situation !== "overtaken" && situation !== "retyped")) return false;
  const way = loser.route.map(({ file, span }) => ({ file, offset: span.start }));
  return before.kind !== "builtin" && ![loser.target, ...way].some(isDeprecated);
}

async function* proposals(problem: Problem): AsyncGenerator<Proposal | undefined> {
  yield await selectiveImport(problem);
  yield await shorterImportList(problem);
  yield* qualifications(problem);
  yield conversion(problem);
}

async function holds(proposal: Proposal, problem: Problem, comparison: Comparison): Promise<boolean> {
  const isOurs = proposal.replacements.every(({ file }) => file.origin === "tree");
  return isOurs && areSeparate(proposal.replacements) && verify(proposal, problem, comparison);
}

/** The first fix for a cause that survives verification. */
export async function findFix(problem: Problem, comparison: Comparison): Promise<Fix | undefined> {
  if (!problem.rebindings.every(canRestore)) return undefined;
  for await (const proposal of proposals(problem)) {
    if (!proposal || !(await holds(proposal, problem, comparison))) continue;
    return { kind: proposal.kind, description: proposal.description, edits: lineEditsOf(proposal.replacements) };
  }
  return undefined;
}

/** How to spell a hazard's call for each of its two targets. Either may be the one that its author meant. */
export async function findChoices(problem: Problem, comparison: Comparison): Promise<Choice[]> {
  const [first] = problem.rebindings;
  if (!first?.loser) return [];
  const choose = async (meant: Sighting, other: Sighting): Promise<Choice> => {
    const towards = (it: Rebinding): Rebinding => ({ ...it, loser: { ...meant, verdict: "hidden" }, winner: other });
    const builds = problem.builds.map((build) => ({ ...build, rebindings: build.rebindings.map(towards) }));
    const turned = { rebindings: problem.rebindings.map(towards), builds };
    // The longest spelling comes last, and it names the module.
    for (const proposal of [...qualifications(turned)].reverse()) {
      const [edit] = lineEditsOf(proposal.replacements);
      if (edit && (await holds(proposal, turned, comparison)))
        return { symbol: meant.target.symbol, source: edit.replacement };
    }
    return { symbol: meant.target.symbol };
  };
  return [await choose(first.winner, first.loser), await choose(first.loser, first.winner)];
}
