import { firstOf } from "../../collections.js";
import { isCompileTimeValue } from "../../diff/changes.js";
import { contains, headerOf, moduleNameOf, type OutlineEntry } from "../../diff/outline.js";
import { codeBefore, leadTo, statementAround, textOf, wordsIn } from "../../diff/text.js";
import type { Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { namesImportedBy } from "./brought-names.js";
import type { Corpus, Mention } from "./corpus.js";
import { namesDeclaredBy } from "./declared-names.js";
import { isContested } from "./follow-names.js";
import type { Lead } from "./lead.js";
import { localsOf } from "./locals.js";

const conditionStart = /\b(?:static\s+(?:if|foreach)|version|debug|mixin)\s*\(/g;
const constraintStart = /\)[\w\s@]*\bif\s*\(/g;

/** Whether a text ends within the parentheses that a pattern opens. */
function endsWithin(opening: RegExp, lead: string): boolean {
  return [...lead.matchAll(opening)].some(({ index, 0: match }) => {
    let depth = 1;
    for (let at = index + match.length; at < lead.length && depth > 0; at++) {
      depth += Number(lead[at] === "(") - Number(lead[at] === ")");
    }
    return depth > 0;
  });
}

/** Whether a word stands where the compiler evaluates it. */
function isEvaluated(text: string, offset: number): boolean {
  const lead = leadTo(text, offset);
  return /\benum\b/.test(lead) || endsWithin(conditionStart, lead) || endsWithin(constraintStart, lead);
}

/** From a declaration whose compile-time meaning may have changed, to what reads it. */
export function* followValue(source: OutlineEntry, corpus: Corpus): Generator<Lead> {
  const { declaration, parent, name } = source;
  if (parent?.declaration.kind === "template" && parent.name === name) {
    return yield { kind: "value", entry: parent };
  }
  // Functions and types are spelled all over, and seldom where their contents decide anything.
  const mayMatter = isCompileTimeValue(source) && !(declaration.kind === "enum" && name) ? undefined : isEvaluated;
  const code = corpus.codeThatSees(source);
  for (const declared of namesDeclaredBy(declaration)) {
    for (const mention of corpus.mentions(declared, code, mayMatter)) {
      if (mention.entry !== source && isOwnedAlike(mention, source)) yield* followReader(mention, source, corpus);
    }
  }
}

/** A name that more code probes for, or that other modules supply too, is like `empty`: its readers are everywhere. */
const mostProbes = 10;
const probeStart = /\b(?:is|__traits)\s*\(/g;

/** A probe may hold the statements of a function literal, so it is sought beyond the start of the statement. */
function isProbed(text: string, offset: number): boolean {
  return endsWithin(probeStart, codeBefore(text, offset));
}

/** From a top-level declaration or import that came or went, to the code that tests for its names with `is` or `__traits`. */
export function* followExistence(source: OutlineEntry, corpus: Corpus): Generator<Lead> {
  const code = corpus.codeThatSees(source).filter((it) => /\b(?:is|__traits)\s*[(/]/.test(textOf(it)));
  if (code.length === 0) return;
  const names = source.declaration.kind === "import" ? namesImportedBy(source, corpus, true).names : [source.name];
  for (const name of names) {
    const probes = firstOf(corpus.mentions(name, code, isProbed), mostProbes + 1);
    const isProtocol =
      probes.length > mostProbes || probes.some((it) => it.entry.file !== source.file && isContested(it, corpus));
    if (isProtocol) yield { kind: "unfollowed", entry: source };
    else for (const it of probes.filter(({ entry }) => entry !== source)) yield* followReader(it, source, corpus);
  }
}

/** From a module that came or went, to the code that tests whether it can be imported. */
export function* followModuleExistence(module: SourceFile, corpus: Corpus): Generator<Lead> {
  const lastPart = moduleNameOf(module).replace(/.*\./, "");
  const isImportProbed = (text: string, offset: number): boolean =>
    /\bimport\b/.test(leadTo(text, offset)) && isProbed(text, offset);
  for (const probe of corpus.mentions(lastPart, corpus.codeOf(module, "audience"), isImportProbed))
    yield* followReader(probe, undefined, corpus);
}

/** Many types have members of one name, so outside its parent a mention needs more to be taken for this one. */
function isOwnedAlike({ entry, offset }: Mention, source: OutlineEntry): boolean {
  const { parent, file } = source;
  if (!parent || (entry.file === file && contains(parent, offset))) return true;
  if (!isCompileTimeValue(source)) return textOf(statementAround(entry, offset)).includes(parent.name);
  const isInherited = parent.declaration.kind === "template" ? parent.declaration.isMixin : isClass(parent);
  return isInherited || entry.file.text()?.[offset - 1] === ".";
}

function isClass({ declaration }: OutlineEntry): boolean {
  return declaration.kind === "aggregate" && (declaration.keyword === "class" || declaration.keyword === "interface");
}

function* followReader(mention: Mention, source: OutlineEntry | undefined, corpus: Corpus): Generator<Lead> {
  const { entry, offset, name } = mention;
  const { declaration } = entry;
  const within = (spans: readonly (Span | undefined)[]): boolean => spans.some((it) => it && contains(it, offset));
  const isTemplateHeader =
    "template" in declaration &&
    within([declaration.template?.constraint, ...(declaration.template?.parameters ?? [])]);
  if (isTemplateHeader) yield { kind: "declaration", entry };
  switch (declaration.kind) {
    case "function":
      if (within(declaration.parameters.map((parameter) => parameter.type))) yield { kind: "declaration", entry };
      else if (!contains(headerOf(entry), offset)) yield* followReaderInBody(mention, source, corpus);
      return;
    case "aggregate":
      if (within(declaration.bases)) yield { kind: "type", entry, names: undefined };
      return;
    case "templateMixin":
      // A change to the mixed-in template's members is followed by their names.
      if ("name" in declaration.target && declaration.target.name === name) return;
      return yield { kind: "declaration", entry };
    case "conditionalDeclaration":
    case "staticForeachDeclaration":
    case "stringMixin":
      return yield { kind: "declaration", entry };
    default:
      if (isCompileTimeValue(entry)) yield { kind: "value", entry };
  }
}

function mayBeNumber({ declaration }: OutlineEntry): boolean {
  if (declaration.kind !== "variable" || declaration.template || !declaration.initializer) return false;
  const { initializer } = declaration;
  const isJoined = initializer.kind === "binary" && initializer.operator === "~";
  return !isJoined && !["string", "array", "structInitializer"].includes(initializer.kind);
}

function* followReaderInBody(mention: Mention, source: OutlineEntry | undefined, corpus: Corpus): Generator<Lead> {
  const { entry, offset } = mention;
  if (isEvaluated(entry.file.text() ?? "", offset)) yield* followCondition(mention, corpus);
  // The value of a constant decides which parameter types it fits.
  if (source && mayBeNumber(source)) yield { kind: "sites", passage: statementAround(entry, offset), names: undefined };
}

/** From a word in a condition to what it decides. In a function, that is the locals that outlive their branch. */
export function* followCondition({ entry, offset }: Mention, corpus: Corpus): Generator<Lead> {
  if (entry.declaration.kind === "conditionalDeclaration") return yield { kind: "declaration", entry };
  const { file } = entry;
  const locals = localsOf(entry);
  const constants = locals.flatMap(({ span, names }) => (contains(span, offset) ? (names ?? []) : []));
  const reads = ({ start, end }: Span): boolean => {
    const words = wordsIn(textOf({ file, start, end }));
    return contains({ start, end }, offset) || constants.some((name) => words.has(name));
  };
  for (const { kind, span, reach, setting, module, names } of locals) {
    const decider =
      setting.conditions.find(({ test }) => reads(test))?.whole ?? (kind === "mixin" && reads(span) && span);
    if (!decider || (!setting.isUnordered && reach.end <= decider.end)) continue;
    const exports = module === undefined ? undefined : corpus.exportsOf(module, file);
    const brought = exports?.isComplete ? exports.names.keys() : names;
    const passage = { file, start: setting.isUnordered ? entry.start : decider.end, end: entry.end };
    yield { kind: "sites", passage, names: brought && new Set(brought) };
  }
}
