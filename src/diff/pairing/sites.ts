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

function isOnValue({ resolutions }: Site): boolean {
  return resolutions.every(({ form }) => form === "member" || form === "ufcs" || form === "operator");
}

/** The `cast(T)` without its operand. */
function castOf({ file, offset, span }: Site): string {
  let depth = 0;
  const tokens = tokensOf({ file, start: offset, end: span.end });
  const end = tokens.findIndex(({ text }) => {
    depth += Number(text === "(") - Number(text === ")");
    return text === ")" && depth === 0;
  });
  return spellingOf(tokens.slice(0, end + 1));
}

/**
 * What the change did to the text of a site that kept its token. `operands`: only its receiver or its arguments are
 * edited, so it is the same site if their types stay. `redirected`: it is qualified in another way.
 */
export type SiteEdit = "none" | "operands" | "redirected";

/** A link of a chain is unedited when only other lines change. */
export function editOf(base: Site, head: Site): SiteEdit {
  if (base.file === head.file) return "none";
  const agree = (read: (site: Site) => string): boolean => read(base) === read(head);
  if (head.operation === "cast" && !agree(castOf)) return "redirected";
  const hasSameLead = agree((site) => spelling(site, site.span.start, site.offset));
  const hasSameRest = agree((site) => spelling(site, site.offset, site.span.end));
  if (hasSameRest && (hasSameLead || agree(({ file, offset }) => textOf(lineAt(file, offset)).trim()))) return "none";
  return hasSameLead || (isOnValue(base) && isOnValue(head)) ? "operands" : "redirected";
}

/** The same, but for the bodies of function literals too, which may decide whether an overload accepts them. */
export function hasSameTokens(base: Site, head: Site): boolean {
  const whole = ({ file, span }: Site): string => spellingOf(tokensOf({ file, start: span.start, end: span.end }));
  return base.file === head.file || whole(base) === whole(head);
}
