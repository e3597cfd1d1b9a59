import type { SiteEdit } from "../diff/pairing/sites.js";
import { ownerOfMembers, spelledInHead } from "../diff/pairing/type-names.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Resolution } from "../semantics/bindings.js";

/** `lvalue`: an operand can no longer be passed by reference. `value`: it can now, or is another constant. */
export type OperandChange = "type" | "lvalue" | "value";

/** What a site passes, in base and in head. */
export class Operands {
  constructor(
    private readonly diff: SourceDiff,
    private readonly base: Resolution,
    private readonly head: Resolution,
    readonly edit: SiteEdit,
    /** Whether nothing was edited that the choice could depend on, not even a function literal's body. */
    readonly isVerbatim: boolean,
  ) {}

  change(): OperandChange | undefined {
    if (this.typesChanged()) return "type";
    const [before, after] = [this.base.details().operands, this.head.details().operands];
    if (after.some(({ isLvalue }, at) => !isLvalue && before[at]?.isLvalue)) return "lvalue";
    const isOther = after.some((it, at) => it.isLvalue !== before[at]?.isLvalue || it.constant !== before[at].constant);
    return isOther ? "value" : undefined;
  }

  /** Whether the receiver is now of a type with other members. */
  receiverChanged(): boolean {
    return this.differ(this.base.receiverType(), this.head.receiverType(), ownerOfMembers);
  }

  /** Whether a `with` statement that is around the site on both sides has a subject of another type. */
  subjectChanged(): boolean {
    const subjectsOf = (it: Resolution): string[] => [
      ...new Set(it.search().flatMap(({ scope, description }) => (scope === "with" ? [description] : []))),
    ];
    const [before, after] = [subjectsOf(this.base), subjectsOf(this.head)];
    return before.length === after.length && after.some((it, at) => this.differ(before[at], it, ownerOfMembers));
  }

  typesChanged(): boolean {
    const typesOf = (it: Resolution) => [it.receiverType(), ...it.argumentTypes()];
    const [before, after] = [typesOf(this.base), typesOf(this.head)];
    if (this.edit !== "none" && before.length !== after.length) return true;
    return after.some((type, index) => this.differ(before[index], type));
  }

  templateArgumentsChanged(): boolean {
    const [before, after] = [this.base.details().templateArguments, this.head.details().templateArguments];
    return before.length !== after.length || after.some((it, at) => this.differ(before[at], it));
  }

  /** Whether a method is called on an object of another type, which the site need not spell. */
  objectChanged(): boolean {
    return this.differ(this.base.details().objectType, this.head.details().objectType);
  }

  typesKnown(): boolean {
    return [this.base, this.head].every(
      (it) =>
        it.argumentTypes().every((type) => type !== undefined) &&
        ((it.form !== "member" && it.form !== "ufcs") || it.receiverType() !== undefined),
    );
  }

  private differ(before: string | undefined, after: string | undefined, essence = (type: string) => type): boolean {
    return before !== undefined && after !== undefined && essence(spelledInHead(this.diff, before)) !== essence(after);
  }
}
