import type { CheckOptions } from "../../../src/analysis/check.js";
import { type Case, showPlace } from "../../cases/case.js";
import { disproveRestored } from "../cases/prove.js";
import { applyFixes, type FixTally } from "./apply.js";

/** Each case whose calls are all cured must compile, and bind them as its base does. */
export async function fixCases(cases: readonly Case[], options: CheckOptions): Promise<FixTally> {
  const faults: string[] = [];
  let cured = 0;
  for (const example of cases.filter(({ expectation }) => expectation !== "quiet")) {
    const { name, base, head, versions } = example;
    const fixed = await applyFixes(base.files, head.files, { ...options, versions });
    if (!fixed || !head.marks.call.every((call) => fixed.cured.has(showPlace(call)))) continue;
    cured += head.marks.call.length;
    for (const fault of await disproveRestored(example, { ...head, files: fixed.files }))
      faults.push(`${name}: ${fault}`);
  }
  return { cured, faults };
}
