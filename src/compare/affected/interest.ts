import { contains } from "../../diff/outline.js";
import type { Spot } from "../../diff/text.js";
import type { Site } from "../../semantics/bindings.js";
import type { Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { isImplicitMember } from "./declared-names.js";

/** Sites of a head file that a change may have affected. */
export interface Interest {
  readonly file: SourceFile;
  /** All when absent. */
  readonly names?: ReadonlySet<string>;
  /** The whole file when absent. */
  readonly span?: Span;
  /** The change; to blame when the declarations that a site sees show nothing better. */
  readonly origin?: Spot;
}

/** The change that was traced to a site, by its name if one was. */
export function originOf(
  site: Pick<Site, "file" | "offset" | "name">,
  interests: readonly Interest[],
): Spot | undefined {
  const covering = interests.filter(
    ({ file, span, origin }) => origin && file === site.file && (!span || contains(span, site.offset)),
  );
  const isUnspelled = ({ names }: Interest): boolean => !names || [...names].some(isImplicitMember);
  return (covering.find(({ names }) => names?.has(site.name)) ?? covering.find(isUnspelled))?.origin;
}
