import { isTemplate, moduleNameOf, type OutlineEntry } from "../diff/outline.js";
import { impliedMethods } from "../semantics/operations/methods.js";
import { declaredNames, importsEverything } from "../syntax/summary/declared-names.js";
import { anyName } from "../syntax/summary/mentions.js";
import type { Corpus, View } from "./corpus.js";
import {
  isInTemplate,
  isMixin,
  isPrivate,
  isPrivateMethod,
  isStatic,
  isUnnamed,
  needsClassObject,
  takesAnyName,
} from "./entry-facts.js";
import { type Expand, type Exports, mayOffer, namesOf } from "./exports.js";
import type { Impact } from "./impact.js";
import type { MarkedNames } from "./marked-names.js";
import { decisive, Effect, evident, type Mark, only, raise, withEffects } from "./marks.js";
import type { NameScope, Versions } from "./versions.js";

type Names = Iterable<string> | "any";

function picked(names: Names, view: View): Names {
  if (!view.names) return names;
  const offered = names === "any" ? "any" : new Set(names);
  return view.names.filter((name) => mayOffer(offered, name));
}

export interface Surroundings {
  readonly corpus: Corpus;
  readonly exports: Exports;
  readonly expand: Expand;
  readonly versions: Versions;
}

/** For a change whose names are not known. */
interface ScopeMarker {
  markScope(scope: NameScope, mark: Mark): void;
  doubtScope(scope: NameScope, mark: Mark): void;
}

/** Passes the mark of a declaration on: to its names wherever they are seen, and to what it is a member of. */
export class MarkedDeclarations {
  private readonly marks = new Map<OutlineEntry, Mark>();
  private readonly sealed = new Set<OutlineEntry>();

  constructor(
    private readonly around: Surroundings,
    private readonly names: MarkedNames,
    private readonly impact: Impact,
    private readonly scopes: ScopeMarker,
  ) {}

  mark(entry: OutlineEntry, mark: Mark): void {
    // The interpreter makes no class objects.
    if (mark.effects <= (Effect.methods | Effect.result) && needsClassObject(entry)) return;
    if (isUnnamed(entry) || this.sealed.has(entry) || !raise(this.marks, entry, mark)) return;
    const isType = entry.declaration.kind === "aggregate" || entry.declaration.kind === "enum";
    if (mark.effects & (isType ? Effect.contents : evident)) this.impact.affect(entry);
    const partner = this.around.versions.partnerOf(entry);
    if (partner) this.mark(partner, mark);
    if (entry.parent) this.markMember(entry, entry.parent, mark);
    else this.markInModule(entry, mark);
  }

  /** It passes on no more than this, whatever it mentions. */
  markOnly(entry: OutlineEntry, mark: Mark): void {
    this.mark(entry, mark);
    this.sealed.add(entry);
  }

  /** For an import of which only some of the listed names have come or gone. */
  markListed(entry: OutlineEntry, names: readonly string[], mark: Mark): void {
    if (!entry.parent && this.staysInModule(entry)) for (const name of names) this.names.mark(entry.file, name, mark);
    else this.mark(entry, mark);
  }

  /** The instances of a template are made by its users, so those must be resolved for the sites in it. */
  markUsers(entry: OutlineEntry, cause: Mark): void {
    const mark = withEffects(cause, Effect.suspicion);
    const { parent } = entry;
    if (!parent) this.mark(entry, mark);
    else if (isInTemplate(parent)) this.markUsers(parent, mark);
    if (!parent || !isTemplate(entry)) return;
    // These instances show whether it reads anything altered. If so, all that holds its aggregate is resolved.
    if (entry.name === "this") this.markUsersOfType(parent, mark);
    else if (isPrivateMethod(entry)) this.names.mark(entry.file, entry.name, mark);
    else this.names.markNear(entry.file, entry.name, mark);
  }

  /** A constructor is called by its type's name. */
  private markUsersOfType(aggregate: OutlineEntry, mark: Mark): void {
    if (aggregate.parent) this.names.markNear(aggregate.file, aggregate.name, mark);
    else this.mark(aggregate, mark);
  }

  /** The members whose names, types or presence are marked so far. */
  evidentMembers(): OutlineEntry[] {
    return [...this.marks].flatMap(([entry, { effects }]) => (entry.parent && effects & evident ? [entry] : []));
  }

  private namesOf(entry: OutlineEntry): Names {
    const { declaration, file } = entry;
    if (declaration.kind === "import" && importsEverything(declaration))
      return this.around.exports.of(declaration.module, file);
    return takesAnyName(entry) || (isMixin(entry) && (isInTemplate(entry) || this.around.expand(entry).isOpen))
      ? "any"
      : namesOf(entry, this.around.expand);
  }

  private markNames(scope: NameScope, names: Names, mark: Mark): void {
    if (names === "any" && mark.effects & evident) this.scopes.markScope(scope, mark);
    for (const name of names === "any" ? [] : names) {
      if (name !== anyName) this.names.mark(scope, name, mark);
      else if (mark.effects & evident) this.scopes.doubtScope(scope, mark);
    }
  }

  /** Even a private declaration ends a search that would have gone on to the module's public imports. */
  private staysInModule(entry: OutlineEntry): boolean {
    const { declaration, file } = entry;
    if (declaration.kind === "specification") return true;
    if (!isPrivate(entry)) return false;
    const hidden = this.around.corpus.reexportsOf(file).map((module) => this.around.exports.of(module, file));
    return !declaredNames(declaration).some((name) => hidden.some((names) => mayOffer(names, name)));
  }

  private markInModule(entry: OutlineEntry, mark: Mark): void {
    const { corpus } = this.around;
    const names = this.namesOf(entry);
    const isLocal = this.staysInModule(entry);
    for (const view of isLocal ? [{ scope: entry.file, names: undefined }] : corpus.viewsOf(entry.file)) {
      this.markNames(view.scope, picked(names, view), mark);
      // A module that is handed to a template or a trait shows all of its members.
      if (mark.effects & evident && !view.names)
        this.names.mark(view.scope, moduleNameOf(entry.file), withEffects(mark, Effect.namesake));
    }
    for (const viewer of isLocal ? [] : corpus.computingImporters())
      for (const name of names === "any" ? [] : names) this.names.markWhereSpelled(viewer, name, mark);
  }

  private markMember(entry: OutlineEntry, parent: OutlineEntry, mark: Mark): void {
    const { declaration } = entry;
    const names = this.namesOf(entry);
    this.markNames(parent, names, mark);
    if (declaration.kind === "import" && importsEverything(declaration) && isPrivate(entry)) return;
    if (parent.declaration.kind === "template") {
      this.mark(parent, mark.effects & Effect.meaning ? withEffects(mark, mark.effects | evident) : mark);
    } else if (isPrivateMethod(entry)) {
      this.names.mark(entry.file, entry.name, mark);
    } else if (mark.effects & evident) {
      this.markContents(parent, mark);
    } else if (mark.effects & Effect.body && isTemplate(entry)) {
      if (this.mayBeUsedUnnamed(entry)) this.markContents(parent, mark);
      else this.names.markInAllFiles(entry.name, withEffects(mark, Effect.body));
    }
    if (parent.declaration.kind !== "aggregate" || needsClassObject(entry) || !(mark.effects & decisive)) return;
    this.mark(parent, withEffects(mark, Effect.methods | (only(mark, Effect.body)?.effects ?? 0)));
    if (isStatic(entry)) this.markNamesakes(entry, mark);
  }

  /** By the language, or by a template of the standard library. */
  private mayBeUsedUnnamed({ name, declaration }: OutlineEntry): boolean {
    const { corpus } = this.around;
    if (
      declaration.kind !== "function" ||
      declaration.role !== "function" ||
      impliedMethods.has(name) ||
      name === "opDispatch"
    )
      return true;
    return corpus.standardModules().some((file) => corpus.maySpell(file, name));
  }

  /** Whatever holds such an object can use a member without naming it, or hand it to a template that does. */
  markContents(aggregate: OutlineEntry, cause: Mark): void {
    const mark = withEffects(cause, Effect.contents);
    this.names.mark(aggregate, "this", mark);
    this.mark(aggregate, mark);
  }

  /** A template can call a member of a type that it is given at compile time. */
  markNamesakes({ name }: OutlineEntry, mark: Mark): void {
    if (name !== "" && name !== "this") this.names.markEverywhere(name, withEffects(mark, Effect.namesake));
  }
}
