import { styleText } from "node:util";
import { printable } from "../printable.js";

const roles = {
  error: ["bold", "red"],
  warning: ["bold", "yellow"],
  notice: ["bold", "cyan"],
  possible: ["bold", "magenta"],
  strong: ["bold"],
  frame: ["blue"],
  added: ["green"],
  removed: ["red"],
  quiet: ["dim"],
} as const;

export type Role = keyof typeof roles;

/** Makes text printable, and colours it if colour is on. */
export type Paint = (role: Role, text: string) => string;

export interface TextOptions {
  readonly colour?: boolean;
  /** What a report compares, such as `the working tree with main`. */
  readonly compared?: string;
}

export function painter({ colour }: TextOptions): Paint {
  if (!colour) return (_, text) => printable(text);
  return (role, text) => styleText([...roles[role]], printable(text), { validateStream: false });
}

const lineWidth = 100;

/** Printable lines of a paragraph that starts at column `indent`. Words are never split. */
export function wrap(text: string, indent: number): string[] {
  const lines: string[] = [];
  let line = "";
  for (const word of text.split(/ +/)) {
    if (line !== "" && indent + line.length + 1 + word.length > lineWidth) {
      lines.push(line);
      line = word;
    } else {
      line = line === "" ? word : `${line} ${word}`;
    }
  }
  return [...lines, line].map(printable);
}
