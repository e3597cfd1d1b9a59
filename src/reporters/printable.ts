// Controls but the tab, and whatever reorders or breaks a line.
const unprintable = /(?!\t)[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
// Those of them that `JSON.stringify` does not escape.
const unprintableInJson = /[\x7f-\x9f\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
// CI runners obey `##[error]`, `##vso[...]` and `##teamcity[...]` anywhere in a line, and `::error::` at its start.
const commandOpening = /(?<=##(?:vso|teamcity)?)\[/g;
const leadingCommand = /^(\s*:):/;

/** One line that a terminal or a CI log can only display. What they would act on is spelled as `<U+001B>`. */
export function printable(text: string): string {
  return text
    .replace(unprintable, spell)
    .replace(commandOpening, spell)
    .replace(leadingCommand, `$1${spell(":")}`);
}

/** Indented JSON with the same guarantee, which still parses to exactly `value`. */
export function printableJson(value: unknown): string {
  const escaped = (character: string): string => `\\u${hex(character)}`;
  return `${JSON.stringify(value, null, 2).replace(unprintableInJson, escaped).replace(commandOpening, escaped)}\n`;
}

/** At most `length` UTF-16 units, never half of a character. */
export function truncate(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/\p{Cs}$/u, "")}…`;
}

function spell(character: string): string {
  return `<U+${hex(character)}>`;
}

function hex(character: string): string {
  return character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
}
