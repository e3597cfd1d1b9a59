import type { OutlineEntry } from "../../diff/outline.js";
import type { Passage } from "../../diff/text.js";

/** Undefined stands for all names. */
export type Names = ReadonlySet<string> | undefined;

export type Given = "function" | "type";

/** One step from a change towards the sites that it can affect. */
export type Lead =
  /** The end of a trail: these sites are to be compared. */
  | { readonly kind: "sites"; readonly passage: Passage; readonly names: Names }
  /** It came, went, or is otherwise not what it was to a name that finds it. */
  | { readonly kind: "declaration"; readonly entry: OutlineEntry }
  /** It is such a declaration, and brings in names that cannot be listed. */
  | { readonly kind: "unlisted"; readonly entry: OutlineEntry }
  /** It is a template that may be given a changed function or type as an argument. */
  | { readonly kind: "argument"; readonly entry: OutlineEntry; readonly given: Given }
  /** It may evaluate to something else at compile time. */
  | { readonly kind: "value"; readonly entry: OutlineEntry }
  /** It came or went, and code may ask whether a use of its name compiles. */
  | { readonly kind: "existence"; readonly entry: OutlineEntry }
  /** It is a type whose constructors changed, or a synonym of one. */
  | { readonly kind: "constructors"; readonly entry: OutlineEntry }
  /** It is, or yields, a type whose values may answer differently to these names. */
  | { readonly kind: "type"; readonly entry: OutlineEntry; readonly names: Names }
  /** Its code may hold a value of such a type. */
  | { readonly kind: "handler"; readonly entry: OutlineEntry; readonly names: Names }
  /** It is a type that gained or lost a member, and so may meet other constraints. */
  | { readonly kind: "abilities"; readonly entry: OutlineEntry }
  | DeadEnd;

/** A trail that is given up, which the report must say. */
export interface DeadEnd {
  /** `crowded`: it is new, and may make more uses ambiguous than were compared. `unfollowed`: it leads too far. */
  readonly kind: "crowded" | "unfollowed";
  readonly entry: OutlineEntry;
}
