import type { Site } from "../../semantics/bindings.js";
import type { Token } from "../../syntax/tokens.js";
import { lineAt, spellingOf, textOf, tokensOf } from "../text.js";

export type SitePlace = Pick<Site, "file" | "offset" | "name">;

export function placeOf({ file, offset, name }: SitePlace): SitePlace {
  return { file, offset, name };
}

/** The statements of a function literal are not part of the call that it is passed to. */
function withoutBodies(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ text }) => {
    if (text === "}") depth--;
    const isOutside = depth === 0;
    if (text === "{") depth++;
    return isOutside;
  });
}

function spelling({ file }: Site, start: number, end: number): string {
  return spellingOf(withoutBodies(tokensOf({ file, start, end })));
}

/** Whether two sites whose names are one token are one use. A link of a chain stays itself when other lines change. */
export function isUnedited(base: Site, head: Site): boolean {
  if (base.file === head.file) return true;
  const agree = (read: (site: Site) => string): boolean => read(base) === read(head);
  return (
    agree((site) => spelling(site, site.offset, site.span.end)) &&
    (agree((site) => spelling(site, site.span.start, site.offset)) ||
      agree(({ file, offset }) => textOf(lineAt(file, offset)).trim()))
  );
}
