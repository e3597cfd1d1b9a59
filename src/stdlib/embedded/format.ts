import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";
import { InputError } from "../../errors.js";
import type { ModuleSyntax } from "../../syntax/ast/index.js";
import type { Position } from "../../syntax/source-file.js";
import type { Compiler } from "../standard-library.js";

// The index is one line of JSON that lists the modules, then each module's syntax as JSON, compressed alone.

export const indexPath = "data/stdlib-index.bin";
const formatVersion = 1;

export interface IndexedModule {
  /** Relative to its import path. */
  readonly path: string;
  readonly syntax: ModuleSyntax;
}

export interface Provenance {
  readonly compiler: Compiler;
  readonly languageVersion: number | undefined;
}

export interface Index extends Provenance {
  readonly moduleNames: readonly string[];
  read(name: string): IndexedModule | undefined;
}

interface Header extends Provenance {
  readonly version: number;
  readonly modules: readonly (readonly [name: string, bytes: number])[];
}

/** There is no text to count lines in, so an offset holds its own line and column. */
const columnsPerLine = 1000;

export function offsetOf({ line, column }: Position): number {
  return line * columnsPerLine + Math.min(column, columnsPerLine - 1);
}

export function positionOf(offset: number): Position {
  return { line: Math.max(1, Math.floor(offset / columnsPerLine)), column: Math.max(1, offset % columnsPerLine) };
}

export const offsetFields: ReadonlySet<string> = new Set(["start", "end", "nameStart", "operatorStart"]);

/** Each offset is written as its distance from the one before, which compresses to a fraction of the size. */
function encodeModule(module: IndexedModule): Buffer {
  let previous = 0;
  const json = JSON.stringify(module, (key, value) => {
    if (!offsetFields.has(key)) return value;
    const distance = value - previous;
    previous = value;
    return distance;
  });
  return brotliCompressSync(json, { params: { [constants.BROTLI_PARAM_QUALITY]: 10 } });
}

function decodeModule(blob: Buffer): IndexedModule {
  let previous = 0;
  // Several times faster than a reviver.
  const restoreOffsets = (node: Record<string, unknown>): void => {
    for (const key in node) {
      const value = node[key];
      if (isObject(value)) restoreOffsets(value);
      else if (typeof value === "number" && offsetFields.has(key)) {
        previous += value;
        node[key] = previous;
      }
    }
  };
  const module = JSON.parse(brotliDecompressSync(blob).toString());
  restoreOffsets(module);
  return module;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

export function encodeIndex(provenance: Provenance, modules: ReadonlyMap<string, IndexedModule>): Buffer {
  const blobs = [...modules].map(([name, module]) => ({ name, bytes: encodeModule(module) }));
  const header: Header = {
    version: formatVersion,
    ...provenance,
    modules: blobs.map(({ name, bytes }) => [name, bytes.length]),
  };
  return Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...blobs.map(({ bytes }) => bytes)]);
}

export function decodeIndex(bytes: Buffer): Index {
  let at = bytes.indexOf("\n") + 1;
  const { version, compiler, languageVersion, modules }: Header = JSON.parse(bytes.toString("utf8", 0, at));
  if (version !== formatVersion) throw new InputError(`${indexPath} is of another release; reinstall bindwatch`);
  const blobs = new Map<string, Buffer>();
  for (const [name, length] of modules) {
    blobs.set(name, bytes.subarray(at, at + length));
    at += length;
  }
  return {
    compiler,
    languageVersion,
    moduleNames: [...blobs.keys()],
    read(name) {
      const blob = blobs.get(name);
      return blob && decodeModule(blob);
    },
  };
}
