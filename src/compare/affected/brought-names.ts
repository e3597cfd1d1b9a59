import { type Entry, membersOf } from "../outline.js";
import type { Corpus } from "./corpus.js";
import { importsEverything, isImplicitMember, namesDeclaredBy } from "./declared-names.js";
import { templatesNamedIn } from "./nearby-templates.js";

/** Undefined when they cannot be listed. `isPackageKnown` spares the `a` of `import a.b`, which is spelled all over. */
export function namesImportedBy(entry: Entry, corpus: Corpus, isPackageKnown: boolean): string[] | undefined {
  const { declaration, file } = entry;
  if (declaration.kind !== "import") return [];
  const exported = importsEverything(entry) ? corpus.exportsOf(declaration.module, file) : undefined;
  if (exported?.isComplete === false) return undefined;
  const isIdle = (name: string): boolean => isPackageKnown && declaration.module.startsWith(`${name}.`);
  return [...namesDeclaredBy(declaration), ...(exported?.names.keys() ?? [])].filter((name) => !isIdle(name));
}

/** Undefined when they cannot be listed, or include one that takes sites without being spelled. */
export function namesMixedInBy(mixin: Entry, corpus: Corpus): string[] | undefined {
  if (mixin.declaration.kind !== "templateMixin" || !("name" in mixin.declaration.target)) return undefined;
  const templates = templatesNamedIn(mixin.declaration.target.name ?? "", mixin.file, corpus);
  const members = templates.flatMap((template) => membersOf(template));
  const isOpen = (member: Entry): boolean =>
    isImplicitMember(member.name) || /Mixin$|^aliasThis$/.test(member.declaration.kind);
  if (templates.length === 0 || members.some(isOpen)) return undefined;
  return [mixin, ...members].flatMap((entry) => namesDeclaredBy(entry.declaration));
}
