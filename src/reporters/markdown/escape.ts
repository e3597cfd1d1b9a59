import { printable } from "../printable.js";

/** Any text as an inline code span. */
export function code(text: string): string {
  const content = printable(text).replaceAll("\t", " ") || " ";
  const ticks = "`".repeat(longestBacktickRun(content) + 1);
  const padding = /^[` ]|[` ]$/.test(content) && content.trim() !== "" ? " " : "";
  return `${ticks}${padding}${content}${padding}${ticks}`;
}

/** Any text as a fenced block, which must start at the start of a line. */
export function codeBlock(text: string, language = ""): string {
  const content = text.split("\n").map(printable).join("\n");
  const fence = "`".repeat(Math.max(3, longestBacktickRun(content) + 1));
  return `${fence}${language}\n${content}\n${fence}`;
}

/** `label` as code, linked when there is a web address. */
export function codeLink(label: string, url: string | undefined): string {
  if (url === undefined || !/^https?:\/\//.test(url)) return code(label);
  const destination = url.replace(/[^\w\-.~:/?#@!$+,;=%&]/gu, (character) =>
    Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );
  // At the start of a line, a label with "]:" in it would be read as a link definition, code span or not.
  return label.includes("]") ? `${code(label)} ([view](${destination}))` : `[${code(label)}](${destination})`;
}

const plainWord = /^[\p{L}\p{M}\p{N}'’"().,/;?…-]*:?$/u;
// GitHub links these by itself: web addresses, issue numbers and commit hashes.
const autolinked = /www\.|\bgh-\d|\b[\da-f]{7,40}\b/i;

/**
 * A sentence as one line of Markdown. Backslashes cannot stop GitHub from making mentions, issue links and emoji,
 * but it makes none in code, so each word that could mean anything becomes a code span, as do words in backticks.
 */
export function prose(text: string): string {
  const words = text.match(/(?:`[^`\n]+`|\S)+/g) ?? [];
  return words
    .map(proseWord)
    .join(" ")
    .replace(/^-|(?<=^\d+)[.)]/, "\\$&");
}

function proseWord(word: string): string {
  if (plainWord.test(word) && !autolinked.test(word)) return word;
  const [, before = "", quoted, after = ""] = /^([("']*)`([^`]+)`((?:'s)?[)"'.,;:?]*)$/.exec(word) ?? [];
  if (quoted !== undefined) return `${before}${code(quoted)}${after}`;
  return /.[.,;:]$/.test(word) ? `${code(word.slice(0, -1))}${word.slice(-1)}` : code(word);
}

function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}
