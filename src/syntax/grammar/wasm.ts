import { readFileSync } from "node:fs";
import { packagePath } from "../../package-root.js";
import type { Cursor, Language, Parse } from "./parser.js";

/** Those of scripts/grammars/entry.c, whose truth values arrive as numbers. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  _initialize(): void;
  reserve(bytes: number): number;
  parse(): number;
  gotoFirstChild(): number;
  gotoNextSibling(): number;
  gotoParent(): number;
  nodeTypeId(): number;
  nodeType(): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: Exports };
};

function unreachable(): never {
  throw new Error("The parser called the operating system");
}

/** The runtime links these for time limits and logs, of which we use neither. */
const imports = {
  wasi_snapshot_preview1: {
    clock_time_get: unreachable,
    fd_close: unreachable,
    fd_seek: unreachable,
    fd_write: unreachable,
  },
};

class Instance implements Cursor {
  private readonly exports: Exports;

  constructor(module: object) {
    this.exports = new WebAssembly.Instance(module, imports).exports;
    this.exports._initialize();
  }

  parse(text: string): boolean {
    const address = this.exports.reserve(2 * text.length) >>> 0;
    Buffer.from(this.exports.memory.buffer, address, 2 * text.length).write(text, "utf16le");
    return this.exports.parse() !== 0;
  }

  get nodeTypeId(): number {
    return this.exports.nodeTypeId();
  }

  get nodeType(): string {
    const rest = Buffer.from(this.exports.memory.buffer, this.exports.nodeType());
    return rest.toString("utf8", 0, rest.indexOf(0));
  }

  gotoFirstChild(): boolean {
    return this.exports.gotoFirstChild() !== 0;
  }

  gotoNextSibling(): boolean {
    return this.exports.gotoNextSibling() !== 0;
  }

  gotoParent(): boolean {
    return this.exports.gotoParent() !== 0;
  }
}

export function wasmPath(language: Language): string {
  return packagePath("data", "grammars", `${language}.wasm`);
}

/**
 * The same runtime and grammar as the addon, as WebAssembly. web-tree-sitter would not do: it starts only
 * asynchronously, and the front end asks for syntax in the middle of its work.
 */
export function loadWasm(language: Language): Parse {
  const module = new WebAssembly.Module(readFileSync(wasmPath(language)));
  let idle: Instance | undefined;
  return (text) => {
    // A parse that throws, as when the stack runs out, leaves its instance in no state to be used again.
    const instance = idle ?? new Instance(module);
    idle = undefined;
    const isValid = instance.parse(text);
    idle = instance;
    return isValid ? instance : undefined;
  };
}
