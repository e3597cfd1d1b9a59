import { characterAfterWord, leadTo } from "../../diff/text.js";
import type { Corpus, Mention } from "./corpus.js";
import type { Given, Lead } from "./lead.js";
import { templatesNamedIn } from "./nearby-templates.js";

/** How far before an argument its template's `!` is looked for. */
const longestList = 200;

/** The name of the template to which a word is an argument, told from the text alone. */
function templateAt(text: string, offset: number): string | undefined {
  if (!text.slice(Math.max(0, offset - longestList), offset).includes("!")) return undefined;
  const lead = leadTo(text, offset).slice(-longestList);
  const isWhole = /^[,)]$/.test(characterAfterWord(text, offset) ?? "");
  return (/\b(\w+)\s*!\s*$/.exec(lead) ?? (isWhole ? /\b(\w+)\s*!\s*\([^()]*$/.exec(lead) : null))?.[1];
}

/** The templates to which a mention may be an argument. */
export function* templatesGiven({ entry, offset }: Mention, given: Given, corpus: Corpus): Generator<Lead> {
  const name = templateAt(entry.file.text() ?? "", offset);
  if (name === undefined) return;
  for (const template of templatesNamedIn(name, entry.file, corpus)) yield { kind: "argument", entry: template, given };
}
