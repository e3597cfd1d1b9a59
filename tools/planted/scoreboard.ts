import { type CallRule, callRules } from "./plant.js";
import type { Result } from "./trial.js";

const leastFoundPercent = 95;

const sum = (results: readonly Result[], count: (result: Result) => number): number =>
  results.reduce((total, result) => total + count(result), 0);

function totalsOf(results: readonly Result[]) {
  const hijacks = sum(results, ({ verdict }) => Number(verdict.expected.length > 0));
  const rebound = sum(results, ({ verdict }) => verdict.expected.length);
  const found = sum(results, (it) => it.found.size);
  return {
    hijacks,
    nearMisses: results.length - hijacks,
    rebound,
    found,
    percent: rebound === 0 ? 0 : (100 * found) / rebound,
    falseAlarms: sum(results, (it) => it.falseAlarms.length),
    noise: sum(results, ({ verdict, possible }) => Number(verdict.expected.length === 0 && possible.size > 0)),
    unjudged: sum(results, (it) => it.unjudged),
  };
}

function ofRule(results: readonly Result[], rule: CallRule): Result[] {
  return results.filter(({ verdict }) => verdict.plant.rule === rule);
}

/** In Markdown. */
export function table(results: readonly Result[]): string {
  const row = (label: string, part: readonly Result[]): (string | number)[] => {
    const { hijacks, rebound, found, percent, nearMisses, falseAlarms, noise, unjudged } = totalsOf(part);
    return [label, hijacks, rebound, `${found} (${percent.toFixed(1)}%)`, unjudged, nearMisses, noise, falseAlarms];
  };
  const header = ["Rule", "Hijacks", "Calls", "Certain", "Unjudged", "Near misses", "Noisy", "False alarms"];
  const rows = [...callRules.map((rule) => row(`\`${rule}\``, ofRule(results, rule))), row("All", results)];
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** What went wrong with a plant, and the lines that it added. Empty when nothing did. */
export function flawsOf({ verdict: { plant, expected }, found, possible, falseAlarms }: Result): string {
  const flaws = [
    ...falseAlarms.map((alarm) => `false alarm at ${alarm}`),
    ...expected.filter((line) => !found.has(line) && !possible.has(line)).map((line) => `missed ${line}`),
    ...[...possible]
      .filter(([line]) => expected.length === 0 || (expected.includes(line) && !found.has(line)))
      .map(([line, why]) => `${expected.length === 0 ? "noise" : "only possible"} at ${line}: ${why}`),
  ];
  if (flaws.length === 0) return "";
  const shown = [...flaws.slice(0, 3), ...(flaws.length > 3 ? [`and ${flaws.length - 3} more`] : [])];
  const added = plant.insertions.map(
    ({ path, afterLine, text }) => `after ${path}:${afterLine}: ${text.replace(/\s+/g, " ").slice(0, 200)}`,
  );
  return [`plant ${plant.id}, ${plant.name} (${plant.rule}, ${plant.scheme})`, ...shown, ...added].join("\n    ");
}

export function shortfallsOf(results: readonly Result[], rules: readonly CallRule[], quota: number): string[] {
  const { percent, falseAlarms } = totalsOf(results);
  const unfilled = rules.filter((rule) => {
    const { hijacks, nearMisses } = totalsOf(ofRule(results, rule));
    return Math.min(hijacks, nearMisses) < quota;
  });
  return [
    ...unfilled.map((rule) => `the code gave fewer than ${quota} hijacks or near misses of ${rule}`),
    ...(percent < leastFoundPercent ? [`under ${leastFoundPercent}% of the calls were found as certain`] : []),
    ...(falseAlarms > 0 ? [`there were ${falseAlarms} false alarms`] : []),
  ];
}
