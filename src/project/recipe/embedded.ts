export interface EmbeddedRecipe {
  readonly format: "json" | "sdl";
  /** With all that precedes it blanked, so that line numbers are the file's. */
  readonly text: string;
}

/** The recipe in the leading comment of a single-file package. */
export function findEmbeddedRecipe(source: string): EmbeddedRecipe | undefined {
  const [opening, format] = /^(?:#!.*\n)?\s*\/\+\s*dub\.(sdl|json)\s*:/.exec(source) ?? [];
  if (opening === undefined) return undefined;
  const end = source.indexOf("+/", opening.length);
  const text = opening.replace(/[^\n]/g, "") + source.slice(opening.length, end < 0 ? undefined : end);
  return { format: format === "json" ? "json" : "sdl", text };
}
