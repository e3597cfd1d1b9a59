import type { RuleId } from "../findings/report.js";
import type { Rebinding } from "../verdict/rebinding.js";
import { accidentalOverride } from "./accidental-override.js";
import { betterOverload } from "./better-overload.js";
import { builtInReplaced } from "./built-in-replaced.js";
import { changedType } from "./changed-type.js";
import { genericHook } from "./generic-hook.js";
import { impliedCall } from "./implied-call.js";
import { importSwap } from "./import-swap.js";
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
  "implied-call": impliedCall,
  "generic-hook": genericHook,
  "built-in-replaced": builtInReplaced,
  "import-swap": importSwap,
  "changed-type": changedType,
};

/** The first rule that applies names the finding; what is left is a nearer declaration. */
const precedence: readonly RuleId[] = [
  "accidental-override",
  "local-import-hazard",
  "generic-hook",
  "import-swap",
  "changed-type",
  "shadowed-name",
  "built-in-replaced",
  "uncovered",
  "implied-call",
  "member-over-ufcs",
  "better-overload",
  "local-import",
];

export function ruleFor(rebinding: Rebinding): RuleId {
  return precedence.find((id) => rules[id].applies(rebinding)) ?? "inner-declaration";
}
