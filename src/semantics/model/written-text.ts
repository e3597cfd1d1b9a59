import type { Span } from "../../syntax/ast/index.js";
import type { Scope } from "./scope.js";

/** The text of some code in a scope, a look at which can spare parsing or evaluating it. The embedded index has none. */
export function writtenText({ start, end }: Span, { file, mixin }: Scope): string {
  return (mixin?.text ?? file.text() ?? "").slice(start, end);
}

/** Where a text spells a name as a whole word. */
export function spellingsOf(name: string, text: string): number[] {
  const offsets: number[] = [];
  const isWordAt = (at: number): boolean => /\w/.test(text.charAt(at));
  for (let at = text.indexOf(name); at >= 0 && name; at = text.indexOf(name, at + name.length)) {
    if (!isWordAt(at - 1) && !isWordAt(at + name.length)) offsets.push(at);
  }
  return offsets;
}
