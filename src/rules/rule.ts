import type { Severity } from "../findings/report.js";
import type { SearchStep } from "../semantics/bindings.js";
import type { Rebinding } from "../verdict/rebinding.js";

/** Such as ``function `app.save` ``. */
export function scopeName({ description }: SearchStep): string {
  return description.replace(/^(\w+ )?(.*)$/s, "$1`$2`");
}

export interface Rule {
  /** One sentence, for lists of rules. */
  readonly summary: string;
  readonly severity: Severity;
  applies(rebinding: Rebinding): boolean;
  /** Which rule of the language decided it, in a sentence or two, with names in backticks. */
  explain(rebinding: Rebinding): string;
}
