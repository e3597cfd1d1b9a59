import type { Wanted } from "../compare/comparison.js";
import type { Config } from "../config/config.js";
import type { RuleId, Severity } from "../findings/report.js";
import { takesUnmeantCode } from "../rules/built-in-replaced.js";
import { rules } from "../rules/index.js";
import type { Rebinding } from "../verdict/rebinding.js";

/** What the config says about which findings to report, and how gravely. */
export interface Policy extends Wanted {
  /** Whether the sites are those of a user of the changed library. */
  readonly isDependent: boolean;
  isOn(rule: RuleId): boolean;
  severityOf(rule: RuleId, rebinding: Rebinding): Severity;
}

/** The call stays with the same virtual method, which the class now inherits. */
function dropsOverride({ situation, before }: Rebinding): boolean {
  return situation === "uncovered" && before.overridden().length > 0;
}

async function matcherOf(globs: readonly string[]): Promise<(path: string) => boolean> {
  if (globs.length === 0) return () => false;
  const { default: picomatch } = await import("picomatch");
  // A folder's name stands for all that is in it.
  const patterns = globs.map((glob) => glob.replace(/^\.?\/|\/$/g, "")).filter(Boolean);
  const matches = picomatch(
    patterns.flatMap((pattern) => [pattern, `${pattern}/**`]),
    { dot: true },
  );
  return (path) => matches(path);
}

export async function policyOf(config: Config, isDependent: boolean): Promise<Policy> {
  const isOn = (rule: RuleId): boolean => config.rules[rule] !== "off";
  return {
    isIgnored: await matcherOf(config.ignore),
    isDependent,
    isOn,
    severityOf(rule, rebinding): Severity {
      if (rebinding.effect === "broken" || rebinding.equivalence || dropsOverride(rebinding)) return "notice";
      const chosen = config.rules[rule];
      if (chosen !== undefined && chosen !== "off") return chosen;
      const isRaised = isDependent && rule === "built-in-replaced" && takesUnmeantCode(rebinding);
      return isRaised ? "warning" : rules[rule].severity;
    },
  };
}
