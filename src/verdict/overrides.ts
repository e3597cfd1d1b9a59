import { attributesOf, entryAt } from "../diff/outline.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Binder, Selection, Target, UndeclaredOverride } from "../semantics/bindings.js";
import { bareSighting, type Rebinding } from "./rebinding.js";

/** The method as it was in base, unless it is new or has only lost its `override`. */
function formerMethod(diff: SourceDiff, method: Target): Target | undefined {
  const place = diff.counterpart({ side: "head", file: method.file, offset: method.offset });
  const entry = place && entryAt(place.file, place.offset);
  if (!place || (entry && attributesOf(entry).some(({ keywords }) => keywords.includes("override")))) return undefined;
  return { ...method, ...place, declaration: entry?.name ? entry.declaration : method.declaration };
}

function toRebinding({ method, base, hides }: UndeclaredOverride, before: Target): Rebinding {
  const { file, offset, symbol } = method;
  const dot = symbol.lastIndexOf(".");
  const [enclosing, name] = [symbol.slice(0, dot), symbol.slice(dot + 1)];
  return {
    effect: "broken",
    situation: hides ? "hiding" : "overriding",
    site: {
      file,
      offset,
      name,
      span: { start: offset, end: offset + name.length },
      isCall: false,
      enclosing,
      operation: undefined,
    },
    formBefore: "member",
    before,
    routeBefore: [],
    loser: undefined,
    winner: bareSighting(base, `class ${enclosing}`),
    failure: undefined,
    unknown: undefined,
  };
}

/** The selected methods that override in head without saying so, and did not in base. */
export function accidentalOverrides(
  diff: SourceDiff,
  binders: { readonly base: Binder; readonly head: Binder },
  selection: Selection,
): Rebinding[] {
  return binders.head.undeclaredOverrides(selection).flatMap((override) => {
    const before = formerMethod(diff, override.method);
    if (!before) return [];
    const known = binders.base.undeclaredOverrides({ file: before.file, names: selection.names });
    return known.some(({ method }) => method.offset === before.offset) ? [] : [toRebinding(override, before)];
  });
}
