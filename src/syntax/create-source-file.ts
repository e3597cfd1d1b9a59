import type { BlockStatement, Declaration, DeclarationBlock, Deferred, ModuleSyntax } from "./ast/index.js";
import { decodeText, withLineFeeds } from "./decode.js";
import { LineMap } from "./line-map.js";
import { scanModuleName } from "./module-name.js";
import { ParsedFile } from "./parsed-file.js";
import type { SyntaxCache } from "./parts.js";
import type { Position, SourceFile, SourceOrigin, SyntaxProblem } from "./source-file.js";

export type { SyntaxCache } from "./parts.js";

class TextSourceFile implements SourceFile {
  private content: Uint8Array | string | undefined;
  private decoded: string | undefined;
  private header: { readonly name: string | undefined } | undefined;
  private lines: LineMap | undefined;
  private parts: ParsedFile | undefined;

  constructor(
    readonly path: string,
    readonly origin: SourceOrigin,
    private readonly read: () => Uint8Array | string,
    private readonly cache?: SyntaxCache,
  ) {}

  text(): string {
    if (this.decoded !== undefined) return this.decoded;
    const content = this.content ?? this.read();
    this.decoded = typeof content === "string" ? content : decodeText(content);
    // The bytes are needed again only to find the file in the cache.
    this.content = this.cache && !this.parts ? content : undefined;
    return this.decoded;
  }

  declaredModuleName(): string | undefined {
    this.header ??= { name: this.parts ? this.syntax().name : scanModuleName(this.text()) };
    return this.header.name;
  }

  syntax(): ModuleSyntax {
    return this.parsed().module();
  }

  members(body: DeclarationBlock | Deferred): readonly Declaration[] {
    return body.kind === "deferred" ? this.parsed().members(body) : body.declarations;
  }

  block(body: BlockStatement | Deferred): BlockStatement {
    return body.kind === "deferred" ? this.parsed().block(body) : body;
  }

  position(offset: number): Position {
    this.lines ??= new LineMap(this.text());
    return this.lines.position(offset);
  }

  problems(): readonly SyntaxProblem[] {
    return this.parts?.problems ?? [];
  }

  private parsed(): ParsedFile {
    if (this.parts) return this.parts;
    if (this.cache) this.content ??= this.read();
    this.parts = new ParsedFile(() => this.text(), this.content ? this.cache?.partsOf(this.content) : undefined);
    return this.parts;
  }
}

/** `read` is called at most once, when the contents are first needed. */
export function createSourceFile(
  path: string,
  read: () => Uint8Array,
  origin: SourceOrigin = "tree",
  cache?: SyntaxCache,
): SourceFile {
  return new TextSourceFile(path, origin, read, cache);
}

export function sourceFileFromText(path: string, text: string, origin: SourceOrigin = "tree"): SourceFile {
  return new TextSourceFile(path, origin, () => withLineFeeds(text.replace(/^\ufeff/, "")));
}
