import type { BlockStatement, Declaration, DeclarationBlock, Deferred, ModuleSyntax } from "./ast/index.js";
import { decodeText, withLineFeeds } from "./decode.js";
import { LineMap } from "./line-map.js";
import { scanModuleName } from "./module-name.js";
import { ParsedFile } from "./parsed-file.js";
import type { SyntaxCache } from "./parts.js";
import type { Position, SourceFile, SourceOrigin, SyntaxProblem } from "./source-file.js";

export type { SyntaxCache } from "./parts.js";

class TextSourceFile implements SourceFile {
  private decoded: string | undefined;
  private header: { readonly name: string | undefined } | undefined;
  private lines: LineMap | undefined;
  private parts: ParsedFile | undefined;

  constructor(
    readonly path: string,
    readonly origin: SourceOrigin,
    private readonly readText: () => string,
    private readonly cache?: SyntaxCache,
  ) {}

  text(): string {
    this.decoded ??= this.readText();
    return this.decoded;
  }

  declaredModuleName(): string | undefined {
    this.header ??= { name: scanModuleName(this.text()) };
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
    this.parts ??= new ParsedFile(this.text(), this.cache);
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
  return new TextSourceFile(path, origin, () => decodeText(read()), cache);
}

export function sourceFileFromText(path: string, text: string, origin: SourceOrigin = "tree"): SourceFile {
  return new TextSourceFile(path, origin, () => withLineFeeds(text.replace(/^\ufeff/, "")));
}
