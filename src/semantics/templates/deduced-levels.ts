import { Level } from "../conversions/levels.js";
import { inoutMeaning } from "../conversions/qualifiers.js";
import { typeFit } from "../conversions/type-conversions.js";
import { parameterQualifiers } from "../declarations/functions.js";
import { isProblem } from "../model/problems.js";
import { unqualified } from "../model/types.js";
import type { Regrade } from "../overloads/arguments.js";
import type { Deduction } from "./deduction.js";

/**
 * Templates compete first on how well the arguments fit their patterns, which is not always how well they fit the
 * instance. `written` counts the template arguments that were not deduced.
 */
export function deducedLevels(deduction: Deduction, written: number): Regrade {
  return (parameter, argument, level) => {
    const { type, flags } = parameter;
    const pattern = parameter.written?.type;
    if (!pattern || isProblem(type)) return level;
    const isDeduced = deduction.mentioned(pattern).some((position) => position >= written);
    if (parameter.isSpread && !(isDeduced && parameterQualifiers(flags))) return Level.exact;
    if (isDeduced && argument.kind === "lambda" && deduction.positionOf(pattern) >= 0) return Level.exact;
    // A literal's type is tried first, even where its text would fit better.
    if (
      argument.kind === "value" &&
      argument.form?.kind === "string" &&
      !isDeduced &&
      typeFit(argument.type, type) === Level.const
    )
      return Level.const;
    if (!isDeduced || argument.kind !== "value") return level;
    if (inoutMeaning(type, argument.type, true) !== undefined) return Math.min(level, Level.const);
    const isReference = type.kind === "array" || type.kind === "pointer";
    return isReference && unqualified(type).key === unqualified(argument.type).key ? Level.exact : level;
  };
}
