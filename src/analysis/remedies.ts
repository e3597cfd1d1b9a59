import { getOrAdd, groupBy } from "../collections.js";
import type { Finding } from "../findings/report.js";
import { findChoices, findFix } from "../fixes/find-fix.js";
import type { HeadBuild, Problem } from "../fixes/proposal.js";
import type { Reach } from "../semantics/reach.js";
import type { Case, Evidence } from "./findings.js";

/** Each fix is verified by resolving again, so only the first causes of a large report get one. */
const most = { fixes: 10, attempts: 50 } as const;

/** Past this many findings of one cause, a copy of the fix in each would make the report too large to print. */
const mostCopies = 100;

function problemOf(cases: readonly Case[], { comparison, outcomes }: Evidence): Problem {
  const occurrences = cases.flatMap((it) => it.occurrences);
  const byOutcome = groupBy(occurrences, (it) => it.outcome);
  const sites = occurrences.map(({ rebinding }) => rebinding.site);
  const reaches = new Map<Reach, Reach>();
  const builds = outcomes.map((outcome): HeadBuild => {
    const { environment } = outcome.pair.head;
    const reach = getOrAdd(reaches, comparison.reachIn(outcome.pair), () =>
      comparison.reachForFix(outcome.pair, sites),
    );
    const rebindings = byOutcome.get(outcome)?.map((it) => it.rebinding) ?? [];
    return { environment, reach, binder: comparison.frontEnd.binderFor(environment, reach), rebindings };
  });
  return { rebindings: occurrences.map((it) => it.rebinding), builds };
}

function isHazard({ finding }: Case): boolean {
  return finding.rule === "local-import-hazard";
}

/** The findings in their order, with the fix of each cause and the choices of each hazard. */
export async function withRemedies(cases: readonly Case[], evidence: Evidence): Promise<Finding[]> {
  const remedies = new Map<Case, Pick<Finding, "fix" | "fixAt" | "choices">>();
  const byCause = groupBy(
    cases.filter((it) => !isHazard(it)),
    (it) => it.finding.causeId,
  );
  let [fixes, attempts] = [0, 0];
  for (const members of byCause.values()) {
    const certain = members.filter(({ finding }) => finding.confidence === "certain");
    const [first] = members;
    if (!first || certain.length === 0 || fixes >= most.fixes || attempts++ >= most.attempts) continue;
    const fix = await findFix(problemOf(certain, evidence), evidence.comparison);
    if (!fix) continue;
    fixes++;
    const { path, line, column } = first.finding.site;
    for (const member of members) {
      remedies.set(
        member,
        member === first || members.length <= mostCopies ? { fix } : { fixAt: { path, line, column } },
      );
    }
  }
  for (const hazard of cases.filter(isHazard).slice(0, most.fixes)) {
    remedies.set(hazard, { choices: await findChoices(problemOf([hazard], evidence), evidence.comparison) });
  }
  return cases.map((it) => ({ ...it.finding, ...remedies.get(it) }));
}
