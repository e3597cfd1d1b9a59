import { membersOf, type OutlineEntry, outlineOf, visibilityOf } from "../../src/diff/outline.js";
import { textOf, wordsIn } from "../../src/diff/text.js";
import { applyReplacements } from "../../src/fixes/proposal.js";
import { sourceFileFromText } from "../../src/syntax/create-source-file.js";
import { declaredNames } from "../../src/syntax/summary/declared-names.js";
import { tokenize } from "../../src/syntax/tokens.js";
import type { Random } from "../../tools/conformance/random.js";

type Files = ReadonlyMap<string, string>;

/** A C file is left alone: its directives end with their lines. */
function rewritten(files: Files, rewrite: (text: string, path: string) => string): Files {
  return new Map([...files].map(([path, text]) => [path, /\.di?$/.test(path) ? rewrite(text, path) : text]));
}

/** Lays every token out anew. */
export function reformatted(files: Files, random: Random): Files {
  const gaps = [" ", " ", "\n", "\r\n\t", " /* flush(); */ ", " // import std.file;\n"];
  const layOut = (text: string) => tokenize(text).tokens.map((token) => token.text + random.pick(gaps));
  return rewritten(files, (text) => layOut(text).join(""));
}

function isFreeStanding(entry: OutlineEntry) {
  return entry.guards.length === 0 && ["function", "aggregate", "template"].includes(entry.declaration.kind);
}

/** Shuffles the functions and types of each module, and the methods of each type. */
export function reordered(files: Files, random: Random): Files {
  const shuffle = (entries: readonly OutlineEntry[], text: string, offset: number): string => {
    const slots = entries.filter(isFreeStanding);
    const texts = random.shuffled(slots).map((entry) => shuffle(membersOf(entry), textOf(entry), entry.start));
    return applyReplacements(
      text,
      slots.map((slot, index) => ({ ...slot, text: texts[index] })),
      offset,
    );
  };
  return rewritten(files, (text, path) => shuffle(outlineOf(sourceFileFromText(path, text)), text, 0));
}

/** Moves a function, with its overloads, to a new module, and leaves an import of its name behind. */
export function withFunctionMoved(files: Files, random: Random): Files {
  const choices = [...files].flatMap(([path, text]) => {
    const file = sourceFileFromText(path, text);
    const entries = outlineOf(file);
    const isPlain = (entry: OutlineEntry) =>
      entry.guards.length === 0 &&
      !/Mixin$/.test(entry.declaration.kind) &&
      (entry.declaration.kind === "import" || visibilityOf(entry) === "public");
    if (!file.declaredModuleName() || /\bprivate\b/.test(text) || !entries.every(isPlain)) return [];
    return entries.flatMap(({ name }) => {
      const set = entries.filter((entry) => declaredNames(entry.declaration).includes(name));
      const canMove = name && name !== "main" && set.every((entry) => entry.declaration.kind === "function");
      return canMove ? [{ file, entries, set, name }] : [];
    });
  });
  if (choices.length === 0) return files;

  const { file, entries, set, name } = random.pick(choices);
  const code = set.map(textOf).join("\n");
  const imports = entries.flatMap(({ declaration }) =>
    declaration.kind === "import" ? [textOf({ file, ...declaration.statement })] : [],
  );
  const words = new Set(wordsIn(code));
  // A string mixin can name what the text does not spell.
  const isUsed = (word: string) => word && word !== name && (words.has(word) || words.has("mixin"));
  const siblings = [...new Set(entries.map((entry) => entry.name).filter(isUsed))];
  const home = file.declaredModuleName();
  imports.push(`static import ${home};`, ...siblings.map((sibling) => `import ${home} : ${sibling};`));
  // In the same package, it still sees what `package` shares.
  const newHome = home.replace(/\w+$/, "new_home");
  const left = set.map((entry, index) => ({
    ...entry,
    text: index === 0 ? `public import ${newHome} : ${name};` : "",
  }));
  return new Map(files)
    .set(file.path, applyReplacements(file.text(), left))
    .set(`${newHome.replaceAll(".", "/")}.d`, [`module ${newHome};`, ...new Set(imports), code].join("\n"));
}
