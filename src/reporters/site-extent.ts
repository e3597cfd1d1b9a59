import type { SiteLocation } from "../findings/report.js";

/** How many code points to underline. An operator's or a constructor's site is not spelled like its name. */
export function siteLength({ source, column }: Pick<SiteLocation, "source" | "column">): number {
  const rest = [...source].slice(column - 1, column + 200).join("");
  const [token = " "] = /^(?:[\p{L}\p{M}\p{N}_]+|[-+*/%&|^~<>=!]{1,4})/u.exec(rest) ?? [];
  return [...token].length;
}
