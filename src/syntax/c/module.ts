import type { Declaration, Span } from "../ast/index.js";
import { parseMaskedC } from "../grammar/tree-sitter.js";
import { maxSyntaxDepth } from "../nesting.js";
import { DeclarationLowering, type FileScope, NotPlainC, noAttributes } from "./declarations.js";
import { maskDeclaration } from "./mask.js";
import { type Item, splitC } from "./split.js";
import type { CToken } from "./tokens.js";
import { basicTypeAt, constantOf, longNames, unknownC } from "./values.js";

type Simple = Exclude<Item, { kind: "conditional" }>;

const nowhere: Span = { start: 0, end: 0 };

const needsPreprocessor = (what: string): string => `${what} needs the C preprocessor`;

function flatten(items: readonly Item[]): Simple[] {
  return items.flatMap((it) => (it.kind === "conditional" ? [...flatten(it.whenTrue), ...flatten(it.whenFalse)] : it));
}

/** Text that may declare any name. */
function anything({ start, end }: Span, reason: string): Declaration {
  return { kind: "stringMixin", start, end, attributes: noAttributes, arguments: [unknownC({ start, end }, reason)] };
}

function longTypes(): Declaration {
  const aliases = (signed: "int" | "long"): Declaration[] =>
    ([signed, `u${signed}`] as const).map((type) => ({
      kind: "alias",
      ...nowhere,
      attributes: { keywords: [], visibility: "private" },
      name: longNames[type === signed ? "signed" : "unsigned"],
      nameStart: 0,
      target: basicTypeAt(type, nowhere),
    }));
  const condition = { kind: "version", identifier: "Windows", ...nowhere } as const;
  return {
    kind: "conditionalDeclaration",
    ...nowhere,
    attributes: noAttributes,
    condition,
    whenTrue: aliases("int"),
    whenFalse: aliases("long"),
  };
}

/** C may declare a thing many times. Its definition stands for them all, else the first. */
function withoutRepeats(declarations: readonly Declaration[]): Declaration[] {
  const isDefinition = (it: Declaration): boolean =>
    ("body" in it && !!it.body) || ("initializer" in it && !!it.initializer);
  const chosen = new Map<string, Declaration>();
  for (const it of declarations) {
    const earlier = "name" in it ? chosen.get(it.name) : undefined;
    if ("name" in it && (!earlier || (isDefinition(it) && !isDefinition(earlier)))) chosen.set(it.name, it);
  }
  return declarations.filter((it) => !("name" in it) || chosen.get(it.name) === it);
}

class ModuleLowering implements FileScope {
  /** Those that D sees as constants are `true`. */
  private readonly macros = new Map<string, boolean>();
  private readonly ordinaryNames = new Set<string>();
  private readonly definedTags = new Set<string>();
  private readonly mentionedTags: Declaration[] = [];
  private mayDeclareMore = false;

  constructor(private readonly items: readonly Item[]) {
    for (const item of flatten(items)) {
      const [keyword, name, ...value] = item.kind === "directive" ? item.parts : [];
      if (!name || !/^(?:define|undef)$/.test(keyword?.text ?? "")) continue;
      this.macros.set(name.text, this.macros.get(name.text) !== false && constantOf(value) !== undefined);
    }
  }

  /** An ordinary name hides the tag that is spelled like it. */
  nameOfTag(tag: string): string {
    return this.ordinaryNames.has(tag) ? `struct ${tag}` : tag;
  }

  declares(name: string): boolean {
    return this.ordinaryNames.has(name);
  }

  run(): Declaration[] {
    // Once to learn the names, which decide what the tags are called.
    const tags = new Set<Declaration>();
    const names = flatten(this.items).flatMap((item) => this.lowerSimple(item, tags));
    for (const it of names) if ("name" in it && !tags.has(it)) this.ordinaryNames.add(it.name);
    this.mentionedTags.length = 0;
    this.definedTags.clear();
    const declarations = this.lowerAll(this.items);
    // A struct that is only mentioned is opaque, unless a header may define it.
    const opaque = this.mayDeclareMore
      ? []
      : this.mentionedTags.filter((it) => "name" in it && !this.definedTags.has(it.name));
    return [...withoutRepeats(opaque), ...declarations];
  }

  private lowerAll(items: readonly Item[]): Declaration[] {
    const lowered = items.flatMap((item): Declaration[] => {
      if (item.kind !== "conditional") return this.lowerSimple(item);
      const { start, end, test } = item;
      const condition = { kind: "staticIf", ...test, expression: unknownC(test, needsPreprocessor("`#if`")) } as const;
      const [whenTrue, whenFalse] = [this.lowerAll(item.whenTrue), this.lowerAll(item.whenFalse)];
      return [{ kind: "conditionalDeclaration", start, end, attributes: noAttributes, condition, whenTrue, whenFalse }];
    });
    return withoutRepeats(lowered);
  }

  private lowerSimple(item: Simple, tags?: Set<Declaration>): Declaration[] {
    const span = { start: item.start, end: item.end };
    if (item.kind === "directive") return this.directive(item.parts, span);
    const { tokens } = item;
    if (/^(?:;|_Static_assert|static_assert|__module|asm|__asm__)$/.test(tokens[0]?.text ?? ";")) return [];
    const masked = maskDeclaration(tokens);
    const isMacro = (meaning: readonly CToken[]): boolean =>
      meaning.length === 1 && this.macros.get(meaning[0]?.text ?? "") === false;
    const tree = masked && !masked.meanings.some(isMacro) ? parseMaskedC(masked.text) : undefined;
    try {
      if (!masked || !tree || tree.depth > maxSyntaxDepth) throw new NotPlainC();
      const lowering = new DeclarationLowering(masked, this);
      const own = tree.root.children.flatMap((node) => (node.type === ";" ? [] : lowering.declarations(node, span)));
      this.mentionedTags.push(...lowering.mentioned);
      for (const it of lowering.hoisted) {
        if (it.kind !== "aggregate" && it.kind !== "enum") continue;
        tags?.add(it);
        this.definedTags.add(it.name);
      }
      return [...lowering.hoisted, ...own];
    } catch (error) {
      if (!(error instanceof NotPlainC)) throw error;
      const identifiers = tokens.flatMap(({ kind, text }) => (kind === "word" ? text : []));
      // A header's macros need no mention here, as its `#include` has said that anything may be declared.
      const mayDeclareOthers =
        identifiers.some((name) => this.macros.get(name) === false) || tokens.some(({ kind }) => kind === "directive");
      return mayDeclareOthers
        ? this.unread(span, "a declaration with a macro or a directive")
        : [{ kind: "unparsed", ...span, identifiers }];
    }
  }

  private unread(span: Span, what: string): Declaration[] {
    this.mayDeclareMore = true;
    return [anything(span, needsPreprocessor(what))];
  }

  private directive([keyword, name, ...value]: readonly CToken[], span: Span): Declaration[] {
    if (keyword?.text === "undef") return [];
    if (keyword?.text !== "define") return this.unread(span, "`#include`");
    if (!name || value.length === 0) return [];
    const initializer = this.macros.get(name.text) ? constantOf(value) : undefined;
    if (!initializer) return [{ kind: "unparsed", ...span, identifiers: [name.text] }];
    return [
      {
        kind: "variable",
        ...span,
        attributes: { keywords: ["enum"] },
        name: name.text,
        nameStart: name.start,
        initializer,
      },
    ];
  }
}

/** What a C file offers to D, as ImportC has it. No body is read, and what needs the preprocessor is unknown. */
export function lowerC(text: string): Declaration[] {
  const declarations = new ModuleLowering(splitC(text)).run();
  const attributes = { keywords: [], linkage: "C" };
  return [
    ...(/\blong\b/.test(text) ? [longTypes()] : []),
    { kind: "group", start: 0, end: text.length, attributes, declarations },
  ];
}
