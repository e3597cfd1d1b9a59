import { isTemplate, type OutlineEntry, outlineOf, siblingsOf, visibilityOf } from "../diff/outline.js";
import type { Expression } from "../syntax/ast/index.js";
import { declaredNames } from "../syntax/summary/declared-names.js";

type IsNew = (entry: OutlineEntry) => boolean;

function isUnconditional({ guards }: OutlineEntry): boolean {
  return guards.every(({ test }) => test === "");
}

function plainName(type: Expression | undefined): string | undefined {
  if (type?.kind === "qualifiedType") return plainName(type.type);
  return type?.kind === "name" && !type.templateArguments ? type.name : undefined;
}

/** Nothing converts to a struct but itself, and what has it behind `alias this`. */
function isNewStruct(name: string | undefined, { file }: OutlineEntry, isNew: IsNew): boolean {
  const named = outlineOf(file).filter(({ declaration }) => name && declaredNames(declaration).includes(name));
  return (
    named.length > 0 &&
    named.every(
      (it) =>
        it.declaration.kind === "aggregate" && it.declaration.keyword === "struct" && isUnconditional(it) && isNew(it),
    )
  );
}

/** Then every lookup ends where it did, and the first overload is the same. */
function followsOldOverload(entry: OutlineEntry, isNew: IsNew): boolean {
  return siblingsOf(entry).some(
    (it) =>
      it.name === entry.name &&
      it.start < entry.start &&
      it.declaration.kind === "function" &&
      isUnconditional(it) &&
      visibilityOf(it) === visibilityOf(entry) &&
      !isNew(it),
  );
}

/**
 * Whether a function joins a module's overload set, and needs an argument of a struct that is as new as itself. It can
 * only take calls from code that holds such a struct, however many others use its name.
 */
export function servesOnlyNewType(entry: OutlineEntry, isNew: IsNew): boolean {
  const { declaration, parent } = entry;
  if (parent || declaration.kind !== "function" || isTemplate(entry) || declaration.variadic) return false;
  return (
    followsOldOverload(entry, isNew) &&
    declaration.parameters.some(({ type, defaultValue }) => !defaultValue && isNewStruct(plainName(type), entry, isNew))
  );
}
