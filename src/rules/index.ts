import type { RuleId } from "../findings/report.js";
import type { Rebinding } from "../verdict/rebinding.js";
import { accidentalOverride } from "./accidental-override.js";
import { betterOverload } from "./better-overload.js";
import { innerDeclaration } from "./inner-declaration.js";
import { localImport } from "./local-import.js";
import { localImportHazard } from "./local-import-hazard.js";
import { memberOverUfcs } from "./member-over-ufcs.js";
import type { Rule } from "./rule.js";
import { shadowedName } from "./shadowed-name.js";
import { uncovered } from "./uncovered.js";

export const rules: Readonly<Record<RuleId, Rule>> = {
  "local-import": localImport,
  "inner-declaration": innerDeclaration,
  "member-over-ufcs": memberOverUfcs,
  "better-overload": betterOverload,
  uncovered,
  "accidental-override": accidentalOverride,
  "shadowed-name": shadowedName,
  "local-import-hazard": localImportHazard,
};

/** The first rule that applies names the finding; what is left is a nearer declaration. */
const precedence: readonly RuleId[] = [
  "accidental-override",
  "local-import-hazard",
  "shadowed-name",
  "uncovered",
  "member-over-ufcs",
  "better-overload",
  "local-import",
];

export function ruleFor(rebinding: Rebinding): RuleId {
  return precedence.find((id) => rules[id].applies(rebinding)) ?? "inner-declaration";
}
