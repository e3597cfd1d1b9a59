import type { BlockStatement, Declaration, ModuleSyntax, Span } from "./ast/index.js";
import { type Extent, Lowering } from "./lower/lowering.js";
import { scanModuleName } from "./module-name.js";
import type { PartStore } from "./parts.js";
import type { Parse } from "./sketch/lazy-declaration.js";
import { fillPlaceholders } from "./sketch/placeholders.js";
import type { SyntaxProblem } from "./source-file.js";

/** Nothing starts at these, so they can stand for the top level and the module's name. */
const [moduleOffset, nameOffset] = [-1, -2];

/** Lowers the top level of a text, its declarations and their bodies, each when it is asked for and at most once. */
export class ParsedFile {
  readonly problems: SyntaxProblem[] = [];
  private readonly memberLists = new Map<number, readonly Declaration[]>();
  private readonly blocks = new Map<number, BlockStatement>();
  private topLevel: ModuleSyntax | undefined;

  /** The text is not asked for while the store has every part that is. */
  constructor(
    private readonly text: () => string,
    private readonly store?: PartStore,
  ) {}

  moduleName(): string | undefined {
    return this.part(nameOffset, "names", (lowering) => scanModuleName(lowering.text));
  }

  module(): ModuleSyntax {
    if (this.topLevel) return this.topLevel;
    const sketched = this.part(moduleOffset, "names", (lowering) =>
      lowering.declarationsIn({ start: 0, end: lowering.text.length }),
    );
    this.topLevel = { name: this.moduleName(), declarations: fillPlaceholders(sketched, this.parseSketched) };
    return this.topLevel;
  }

  members(body: Span): readonly Declaration[] {
    const known = this.memberLists.get(body.start);
    if (known) return known;
    const sketched = this.part(body.start, "names", (lowering) => lowering.declarations(body));
    const members = fillPlaceholders(sketched, this.parseSketched);
    this.memberLists.set(body.start, members);
    return members;
  }

  block(body: Span): BlockStatement {
    const block = this.blocks.get(body.start) ?? this.part(body.start, "headers", (lowering) => lowering.block(body));
    this.blocks.set(body.start, block);
    return block;
  }

  private readonly parseSketched: Parse = (sketch) =>
    this.part(sketch.start, "headers", (lowering) => lowering.declarationsIn(sketch));

  private part<Syntax>(offset: number, extent: Extent, lower: (lowering: Lowering) => Syntax): Syntax {
    let part = this.store?.load<Syntax>(offset);
    if (!part) {
      const lowering = new Lowering(this.text(), extent);
      part = { syntax: lower(lowering), problems: lowering.problems };
      this.store?.save(offset, part);
    }
    for (const problem of part.problems) this.problems.push(problem);
    return part.syntax;
  }
}
