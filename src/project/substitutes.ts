/** What to use for a dependency in place of what the project selects. */
export type Substitute =
  /** A version or a range, whatever the recipes require. */
  | { readonly kind: "version"; readonly version: string }
  /** An absolute path, and how it was spelled. */
  | { readonly kind: "folder"; readonly path: string; readonly label: string }
  /** The newest version that the recipes allow. */
  | { readonly kind: "newest" };

/** One side of an upgrade. */
export interface Substitutes {
  readonly named: ReadonlyMap<string, Substitute>;
  /** Whether all other versions are chosen anew too, as by `dub upgrade`. */
  readonly renewsAll?: boolean;
}
