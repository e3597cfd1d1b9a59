import type { BlockStatement, Declaration, ModuleSyntax, Span } from "./ast/index.js";
import { Lowering } from "./lower/lowering.js";
import { scanModuleName } from "./module-name.js";
import type { PartStore, SyntaxCache } from "./parts.js";
import type { SyntaxProblem } from "./source-file.js";

/** No braces start here, so it can stand for the top level. */
const moduleOffset = -1;

/** Lowers the top level of a text and its deferred bodies, each at most once. */
export class ParsedFile {
  readonly problems: SyntaxProblem[] = [];
  private readonly store: PartStore | undefined;
  private readonly memberLists = new Map<number, readonly Declaration[]>();
  private readonly blocks = new Map<number, BlockStatement>();
  private topLevel: ModuleSyntax | undefined;

  constructor(
    private readonly text: string,
    cache?: SyntaxCache,
  ) {
    this.store = cache?.partsOf(text);
  }

  module(): ModuleSyntax {
    this.topLevel ??= this.part(moduleOffset, (lowering) => ({
      name: scanModuleName(this.text),
      declarations: lowering.declarationsIn({ start: 0, end: this.text.length }),
    }));
    return this.topLevel;
  }

  members(body: Span): readonly Declaration[] {
    const members =
      this.memberLists.get(body.start) ?? this.part(body.start, (lowering) => lowering.declarations(body));
    this.memberLists.set(body.start, members);
    return members;
  }

  block(body: Span): BlockStatement {
    const block = this.blocks.get(body.start) ?? this.part(body.start, (lowering) => lowering.block(body));
    this.blocks.set(body.start, block);
    return block;
  }

  private part<Syntax>(offset: number, lower: (lowering: Lowering) => Syntax): Syntax {
    let part = this.store?.load<Syntax>(offset);
    if (!part) {
      const lowering = new Lowering(this.text, "deferred");
      part = { syntax: lower(lowering), problems: lowering.problems };
      this.store?.save(offset, part);
    }
    for (const problem of part.problems) this.problems.push(problem);
    return part.syntax;
  }
}
