import type { Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Spot } from "../text.js";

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
