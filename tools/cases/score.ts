import type { DeclarationLocation, Finding } from "../../src/findings/report.js";
import { type Case, isBuiltInSide, isMarkedTarget, type NamedPlace, samePlace, showPlace } from "./case.js";

/** Every way in which the findings depart from the case's expectation; empty when they meet it. */
export function faultsOf(example: Case, findings: readonly Finding[]): string[] {
  const calls = example.expectation === "quiet" ? [] : example.head.marks.call;
  const missed = calls.filter((call) => !findings.some(({ site }) => samePlace(site, call)));
  return [
    ...findings.flatMap((finding) => {
      const expected = finding.effect === example.expectation && calls.some((call) => samePlace(call, finding.site));
      return expected ? flawsOf(example, finding) : [describeUnexpected(finding)];
    }),
    ...missed.map((call) => `missed ${showPlace(call)}`),
  ];
}

function describeUnexpected({ confidence, rule, effect, site, before, after }: Finding): string {
  const kind = confidence === "certain" ? "false alarm" : "noise";
  return `${kind} at ${showPlace(site)}: ${rule}, ${effect}, ${before.symbol} to ${after?.symbol ?? "nothing"}`;
}

function flawsOf(example: Case, { site, confidence, unknown, rule, severity, before, after }: Finding): string[] {
  const flaws: string[] = [];
  if (confidence !== "certain") flaws.push(`only possible (${unknown})`);
  if (example.rule !== undefined && rule !== example.rule) flaws.push(`rule ${rule} instead of ${example.rule}`);
  if (severity !== (example.words.get("severity") ?? severity)) flaws.push(`severity ${severity}`);
  if (example.expectation === "rebound") {
    if (!isExpected(example, "was", before)) flaws.push(`wrong old target ${showPlace(before)}`);
    if (after === null) flaws.push("no new target");
    else if (!isExpected(example, "now", after)) flaws.push(`wrong new target ${showPlace(after)}`);
  }
  return flaws.map((flaw) => `${showPlace(site)}: ${flaw}`);
}

function isExpected(example: Case, mark: "was" | "now", target: DeclarationLocation): boolean {
  return isBuiltInSide(example, mark) ? target.builtIn === true : isMarkedTarget(example, mark, named(target));
}

function named({ path, line, symbol }: DeclarationLocation): NamedPlace {
  return { path, line, name: symbol.slice(symbol.lastIndexOf(".") + 1) };
}
