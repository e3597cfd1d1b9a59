import { eastAsianWidth } from "get-east-asian-width";
import type { SiteLocation } from "../../findings/report.js";
import { printable } from "../printable.js";
import { siteLength } from "../site-extent.js";
import { place } from "../wording.js";
import type { Paint, Role } from "./style.js";

const tabSize = 4;
const maxCodePoints = 140;
const contextBeforeCaret = 40;

/** Draws source lines beside a gutter of line numbers. */
export class Snippets {
  readonly margin: string;

  constructor(
    private readonly paint: Paint,
    lastLine: number,
  ) {
    this.margin = " ".repeat(Math.max(2, String(lastLine).length));
  }

  location(location: { path: string; line: number; column?: number }): string {
    return `${this.margin}${this.paint("frame", "-->")} ${printable(place(location))}`;
  }

  /** A site's place, its line, and carets under its name. */
  site(site: SiteLocation, role: Role): string[] {
    const characters = [...site.source];
    const index = site.column - 1;
    const start = characters.length > maxCodePoints ? Math.max(0, index - contextBeforeCaret) : 0;
    const upTo = (end: number): string => displayed(`${start > 0 ? "…" : ""}${characters.slice(start, end).join("")}`);
    const end = start + maxCodePoints;
    const indent = width(upTo(index));
    const carets = "^".repeat(Math.max(1, width(upTo(Math.min(end, index + siteLength(site)))) - indent));
    return [
      this.location(site),
      `${this.#gutter(site.line, "|")} ${upTo(end)}${characters.length > end ? "…" : ""}`,
      `${this.#gutter("", "|")} ${" ".repeat(indent)}${this.paint(role, carets)}`,
    ];
  }

  /** A line as a diff shows it. */
  changed(line: number, role: "added" | "removed" | "context", source: string): string {
    const characters = [...source];
    const text = characters.length > maxCodePoints ? `${characters.slice(0, maxCodePoints).join("")}…` : source;
    if (role === "context") return `${this.#gutter(line, "|")} ${displayed(text)}`;
    return `${this.#gutter(line, "")}${this.paint(role, `${role === "added" ? "+" : "-"} ${displayed(text)}`)}`;
  }

  #gutter(line: number | "", bar: string): string {
    return this.paint("frame", `${String(line).padStart(this.margin.length)} ${bar}`);
  }
}

/** Tabs become spaces, because the gutter shifts the terminal's own tab stops. */
function displayed(source: string): string {
  return printable(source)
    .split("\t")
    .reduce((line, part) => `${line}${" ".repeat(tabSize - (width(line) % tabSize))}${part}`);
}

function width(text: string): number {
  let columns = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, "")) {
    columns += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return columns;
}
