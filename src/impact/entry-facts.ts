import { attributesOf, isTemplate, lineageOf, type OutlineEntry, siblingsOf, visibilityOf } from "../diff/outline.js";

export function isInTemplate(entry: OutlineEntry): boolean {
  return lineageOf(entry).some(isTemplate);
}

export function hasInferredType({ declaration }: OutlineEntry): boolean {
  return declaration.kind === "function" && declaration.role === "function" && !declaration.returnType;
}

export function isMixin({ declaration: { kind } }: OutlineEntry): boolean {
  return kind === "stringMixin" || kind === "templateMixin";
}

/** Whether it can serve a name that nothing declares. */
export function takesAnyName(entry: OutlineEntry): boolean {
  return entry.declaration.kind === "aliasThis" || entry.name === "opDispatch";
}

export function isPrivate(entry: OutlineEntry): boolean {
  if (visibilityOf(entry) !== "private") return false;
  // A name is as visible as the most visible of its overloads.
  return entry.name === "" || siblingsOf(entry).every((it) => it.name !== entry.name || visibilityOf(it) === "private");
}

/** Whether only code of its own module that spells its name can use it. */
export function isPrivateMethod(entry: OutlineEntry): boolean {
  const { declaration, name } = entry;
  return (
    declaration.kind === "function" && declaration.role === "function" && !name.startsWith("op") && isPrivate(entry)
  );
}

/** Tests, invariants and static constructors are never named or run at compile time. */
export function isUnnamed({ declaration }: OutlineEntry): boolean {
  const roles = ["unittest", "invariant", "staticConstructor", "staticDestructor"];
  return declaration.kind === "staticAssert" || (declaration.kind === "function" && roles.includes(declaration.role));
}

export function isStatic(entry: OutlineEntry): boolean {
  return attributesOf(entry).some(({ keywords }) => keywords.includes("static") || keywords.includes("enum"));
}

/** Whether it is a method or a field of a class's objects. */
export function needsClassObject(entry: OutlineEntry): boolean {
  const holder = entry.parent?.declaration;
  if (holder?.kind !== "aggregate" || holder.keyword === "struct" || holder.keyword === "union") return false;
  return (entry.declaration.kind === "function" || entry.declaration.kind === "variable") && !isStatic(entry);
}
