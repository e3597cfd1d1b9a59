import type { OutlineEntry } from "../../diff/outline.js";
import type { Declaration, Expression, Span, Statement, TemplateParameter } from "../../syntax/ast/index.js";
import { signatureOf } from "../../syntax/signature.js";
import { namesDeclaredBy } from "./declared-names.js";

/** Something inside a function or an initializer that gives names a meaning. */
export interface Local {
  /** Undefined when it brings in names without spelling them. */
  readonly names: readonly string[] | undefined;
  /** A `value` is a variable or a function's parameter. */
  readonly kind: "value" | "declaration" | "import" | "mixin" | "outer-members";
  /** What it imports whole. */
  readonly module: string | undefined;
  /** Of the token by which it is known. */
  readonly offset: number;
  readonly span: Span;
  /** What decides which uses it takes, beyond its names. */
  readonly form: string;
  /** Where it is visible. */
  readonly reach: Span;
  readonly setting: Setting;
}

interface Setting {
  readonly scope: Span;
  /** Whether a declaration is visible above itself. */
  readonly isUnordered: boolean;
  /** The local struct or class of which it is a member. */
  readonly aggregate: Span | undefined;
  readonly conditions: readonly Branch[];
}

/** One side of a `static if`, `version` or `debug`. */
interface Branch {
  readonly test: Span;
  readonly isTrue: boolean;
  readonly span: Span;
  /** With the other side. */
  readonly whole: Span;
}

type Node = Declaration | Statement | Expression | TemplateParameter;

const scopedStatements = new Set(["if", "loop", "foreach", "switch", "case", "with", "guarded", "try"]);

function isNode(part: object): part is Node {
  return "kind" in part;
}

function isNamedPart(part: object): part is Span & { readonly name: string; readonly nameStart: number } {
  return "nameStart" in part && "name" in part && Boolean(part.name);
}

class LocalsFinder {
  readonly locals: Local[] = [];

  constructor(private readonly entry: OutlineEntry) {}

  /** Most syntax neither declares nor opens a scope, so its parts are found by reflection. */
  visit(part: unknown, setting: Setting): void {
    if (typeof part !== "object" || part === null) return;
    if (isNode(part)) {
      this.node(part, setting);
      return;
    }
    if (isNamedPart(part)) this.add(part, setting, { kind: "value", names: [part.name], offset: part.nameStart });
    this.visitParts(part, setting);
  }

  private visitParts(whole: object, setting: Setting): void {
    for (const part of Object.values(whole)) this.visit(part, setting);
  }

  private node(node: Node, setting: Setting): void {
    const within = (scope: Span): Setting => ({ ...setting, scope, isUnordered: false, aggregate: undefined });
    if (node !== this.entry.declaration) this.declare(node, setting);
    switch (node.kind) {
      case "conditionalStatement":
      case "conditionalDeclaration": {
        const test = node.condition;
        this.visit(test.kind === "staticIf" && test.expression, setting);
        for (const parts of [node.whenTrue, node.whenFalse]) {
          const span = { start: parts[0]?.start ?? 0, end: parts.at(-1)?.end ?? 0 };
          const branch = { test, isTrue: parts === node.whenTrue, span, whole: node };
          this.visit(parts, { ...setting, conditions: [...setting.conditions, branch] });
        }
        return;
      }
      case "function": {
        const bodies = [node.body, ...(node.contracts ?? []).map(({ body }) => body)];
        this.visit([node.template, node.parameters], within(node));
        for (const body of bodies) this.visit(body && this.entry.file.block(body), within(node));
        return;
      }
      case "aggregate":
      case "template": {
        const aggregate = node.kind === "aggregate" ? node : undefined;
        const inner = { ...setting, scope: node, isUnordered: true, aggregate };
        const isAnonymous = aggregate?.name === "" && aggregate.keyword !== "class";
        this.visit(node.template, within(node));
        for (const base of aggregate?.bases ?? []) this.add(base, inner, { kind: "outer-members" });
        this.visit(node.body && this.entry.file.members(node.body), isAnonymous ? setting : inner);
        return;
      }
      case "with":
        this.add({ start: node.start, end: node.subject.end }, within(node.body), { kind: "outer-members" });
        break;
    }
    if (node.kind === "foreach" && node.isStatic && node.body.kind === "block") {
      this.visit(node.header, within(node));
      this.visit(node.body.statements, setting);
    } else {
      const isNamedEnum = node.kind === "enum" && node.name !== "";
      const opensScope = scopedStatements.has(node.kind) || node.kind === "block" || node.kind === "functionType";
      this.visitParts(node, opensScope || isNamedEnum ? within(node) : setting);
    }
  }

  private declare(node: Node, setting: Setting): void {
    if (node.kind === "import") {
      const isWhole = !node.bindings && !node.rename && !node.attributes.keywords.includes("static");
      const found = { kind: "import", form: signatureOf(node), names: namesDeclaredBy(node) } as const;
      this.add(node, setting, isWhole ? { ...found, names: undefined, module: node.module } : found);
    } else if (node.kind === "stringMixin" || node.kind === "templateMixin" || node.kind === "aliasThis") {
      this.add(node, setting, { kind: "mixin" });
    } else if (node.kind === "unparsed") {
      this.add(node, setting, { names: node.identifiers });
    } else if (node.kind === "is" && node.name) {
      this.add(node, setting, { names: [node.name] });
    } else if (node.kind !== "name" && node.kind !== "member" && isNamedPart(node)) {
      // Only members can be overloaded.
      const form = node.kind === "function" && setting.isUnordered ? signatureOf(node) : "";
      this.add(node, setting, {
        kind: node.kind === "variable" ? "value" : "declaration",
        names: [node.name],
        offset: node.nameStart,
        form,
      });
    }
  }

  private add(span: Span, setting: Setting, details: Partial<Local>): void {
    const { scope, isUnordered } = setting;
    const reach = { start: isUnordered ? scope.start : Math.max(scope.start, span.start), end: scope.end };
    const plain = { names: undefined, kind: "declaration", module: undefined, offset: span.start, form: "" } as const;
    this.locals.push({ ...plain, span, reach, setting, ...details });
  }
}

const known = new WeakMap<OutlineEntry, readonly Local[]>();

/** In the order of the text. The members of an aggregate or a template are entries, not locals. */
export function localsOf(entry: OutlineEntry): readonly Local[] {
  let locals = known.get(entry);
  if (!locals) {
    const finder = new LocalsFinder(entry);
    const holdsCode = ["function", "variable", "alias"].includes(entry.declaration.kind);
    const setting = { scope: entry, isUnordered: false, aggregate: undefined, conditions: [] };
    if (holdsCode) finder.visit(entry.declaration, setting);
    locals = finder.locals.sort((a, b) => a.offset - b.offset);
    known.set(entry, locals);
  }
  return locals;
}
