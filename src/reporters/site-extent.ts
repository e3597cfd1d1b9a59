import type { Finding, SiteLocation } from "../findings/report.js";

/** How many code points to underline. An operator's or a constructor's site is not spelled like its name. */
export function siteLength({ source, column }: Pick<SiteLocation, "source" | "column">): number {
  const rest = [...source].slice(column - 1, column + 200).join("");
  const [token = " "] = /^(?:[\p{L}\p{M}\p{N}_]+|[-+*/%&|^~<>=!]{1,4})/u.exec(rest) ?? [];
  return [...token].length;
}

/** Where in the repository to show a finding: at its site, or at the library's line if the site is a dependent's. */
export function anchorOf({ site, cause, dependent }: Finding): {
  path: string;
  line: number;
  columns?: [number, number];
} {
  if (dependent === undefined || cause.path.startsWith("<")) {
    return { path: site.path, line: site.line, columns: [site.column, site.column + siteLength(site)] };
  }
  // A removed line has no place in head.
  return { path: cause.path, line: cause.side === "head" ? cause.line : 1 };
}
