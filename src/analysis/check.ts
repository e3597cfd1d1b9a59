import type { Report } from "../findings/report.js";
import type { Tree } from "../trees/tree.js";
import type { CheckOptions } from "./options.js";

export type { CheckOptions, StandardLibraryChoice } from "./options.js";

/** Reports the unedited uses of names that mean something else in `head` than in `base`. */
export async function check(_base: Tree, _head: Tree, _options: CheckOptions = {}): Promise<Report> {
  throw new Error("the comparison is not built yet");
}
