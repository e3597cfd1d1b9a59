import type { BlockStatement, Declaration, DeclarationBlock, Deferred, ModuleSyntax } from "./ast/index.js";
import { decodeText, withLineFeeds } from "./decode.js";
import { LineMap } from "./line-map.js";
import { scanModuleName } from "./module-name.js";
import { ParsedFile } from "./parsed-file.js";
import type { PartStore } from "./parts.js";
import type { Position, SourceFile, SourceOrigin, SyntaxProblem } from "./source-file.js";

export type { SyntaxCache } from "./parts.js";

/** Finds what earlier runs lowered of a file. If it can do so without the `content`, the file may never be read. */
export type FindParts = (content: () => Uint8Array) => PartStore;

class TextSourceFile implements SourceFile {
  private decoded: string | undefined;
  private header: { readonly name: string | undefined } | undefined;
  private lines: LineMap | undefined;
  private parts: ParsedFile | undefined;

  constructor(
    readonly path: string,
    readonly origin: SourceOrigin,
    private readonly decode: () => string,
    private readonly findParts?: () => PartStore,
  ) {}

  text(): string {
    this.decoded ??= this.decode();
    return this.decoded;
  }

  declaredModuleName(): string | undefined {
    // With the text at hand, that is quicker than opening the cache.
    this.header ??= { name: this.decoded === undefined ? this.parsed().moduleName() : scanModuleName(this.decoded) };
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
    this.parts ??= new ParsedFile(() => this.text(), this.findParts?.());
    return this.parts;
  }
}

/** `read` is called at most once, when the contents are first needed. */
export function createSourceFile(
  path: string,
  read: () => Uint8Array,
  origin: SourceOrigin = "tree",
  findParts?: FindParts,
): SourceFile {
  if (!findParts) return new TextSourceFile(path, origin, () => decodeText(read()));
  let bytes: Uint8Array | undefined;
  const content = (): Uint8Array => {
    bytes ??= read();
    return bytes;
  };
  return new TextSourceFile(
    path,
    origin,
    () => decodeText(content()),
    () => findParts(content),
  );
}

export function sourceFileFromText(path: string, text: string, origin: SourceOrigin = "tree"): SourceFile {
  return new TextSourceFile(path, origin, () => withLineFeeds(text.replace(/^\ufeff/, "")));
}
