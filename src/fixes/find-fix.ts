import type { Comparison } from "../compare/comparison.js";
import type { Fix } from "../findings/report.js";
import { areSeparate, lineEditsOf, type Problem, type Proposal } from "./proposal.js";
import { qualifications } from "./qualify.js";
import { renameNewcomer } from "./rename.js";
import { selectiveImport } from "./selective-import.js";
import { verify } from "./verify.js";

/** Past this many sites, one rename is a smaller edit than qualifying each. */
const fewSites = 5;

async function* proposals(problem: Problem, comparison: Comparison): AsyncGenerator<Proposal | undefined> {
  yield selectiveImport(problem, comparison.corpus);
  const isFew = problem.rebindings.length <= fewSites;
  if (isFew) yield* qualifications(problem);
  yield renameNewcomer(problem, comparison);
  if (!isFew) yield* qualifications(problem);
}

/** The first fix for a cause that survives verification. */
export async function findFix(problem: Problem, comparison: Comparison): Promise<Fix | undefined> {
  if (problem.rebindings.some(({ situation }) => situation === "uncovered")) return undefined;
  for await (const proposal of proposals(problem, comparison)) {
    if (!proposal || !areSeparate(proposal.replacements) || !(await verify(proposal, problem, comparison))) continue;
    return { kind: proposal.kind, description: proposal.description, edits: lineEditsOf(proposal.replacements) };
  }
  return undefined;
}
