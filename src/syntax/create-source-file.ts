import { createHash } from "node:crypto";
import type { BlockStatement, Declaration, DeclarationBlock, Deferred, ModuleSyntax } from "./ast/index.js";
import { isCPath } from "./c/paths.js";
import { createCSourceFile } from "./c/source-file.js";
import { decodeText } from "./decode.js";
import { LineMap } from "./line-map.js";
import { scanModuleName } from "./module-name.js";
import { ParsedFile } from "./parsed-file.js";
import type { SyntaxCache } from "./parts.js";
import type { Position, SourceFile, SourceOrigin, SyntaxProblem } from "./source-file.js";

/** Where what is lowered of a file is kept between runs. */
export interface Keeping {
  readonly cache: SyntaxCache;
  /** Default: a hash of the content. If this can do without the content, the file may never be read. */
  nameOf?(content: () => Uint8Array): string;
  /** What `declaredModuleName` gave in an earlier run, if that is at hand. */
  knownHeader?(): { readonly module?: string } | undefined;
}

function hashOf(content: Uint8Array): string {
  return `content ${createHash("sha1").update(content).digest("hex")}`;
}

class TextSourceFile implements SourceFile {
  private content: Uint8Array | undefined;
  private decoded: string | undefined;
  private header: { readonly module?: string } | undefined;
  private lines: LineMap | undefined;
  private parts: ParsedFile | undefined;

  constructor(
    readonly path: string,
    readonly origin: SourceOrigin,
    private readonly read: () => Uint8Array,
    readonly keeping?: Keeping,
  ) {}

  text(): string {
    if (this.decoded !== undefined) return this.decoded;
    const content = this.content ?? this.read();
    this.decoded = decodeText(content);
    // It is needed again only to find the file in the cache.
    this.content = this.keeping && !this.parts ? content : undefined;
    return this.decoded;
  }

  declaredModuleName(): string | undefined {
    this.header ??= this.keeping?.knownHeader?.() ?? {
      // With the text at hand, that is quicker than opening the cache.
      module: this.decoded === undefined ? this.parsed().moduleName() : scanModuleName(this.decoded),
    };
    return this.header.module;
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
    const bytes = (): Uint8Array => {
      this.content ??= this.read();
      return this.content;
    };
    const store = this.keeping?.cache.partsOf(this.keeping.nameOf?.(bytes) ?? hashOf(bytes()));
    this.parts = new ParsedFile(() => this.text(), store);
    return this.parts;
  }
}

/** `read` is called at most once, when the contents are first needed. */
export function createSourceFile(
  path: string,
  read: () => Uint8Array,
  origin: SourceOrigin = "tree",
  keeping?: Keeping,
): SourceFile {
  return isCPath(path) ? createCSourceFile(path, read, origin) : new TextSourceFile(path, origin, read, keeping);
}

/** The file as it would be with another text, using the same cache. */
export function editedFile(file: SourceFile, text: string): SourceFile {
  const cache = file instanceof TextSourceFile ? file.keeping?.cache : undefined;
  return createSourceFile(file.path, () => Buffer.from(text), file.origin, cache && { cache });
}

export function sourceFileFromText(path: string, text: string, origin: SourceOrigin = "tree"): SourceFile {
  return createSourceFile(path, () => Buffer.from(text), origin);
}
