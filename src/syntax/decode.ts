import { isAscii, isUtf8 } from "node:buffer";
import type { Span } from "./ast/index.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/** Replaces a span of the decoded text. Line breaks in `text` are LF. */
export interface TextEdit extends Span {
  readonly text: string;
}

interface Layout {
  readonly encoding: Encoding;
  readonly markLength: number;
}

const byteOrderMarks: readonly (readonly [Encoding, readonly number[]])[] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
];

/** Without a mark the first character is ASCII, so the zero bytes around it tell the encoding. */
function detectLayout(bytes: Uint8Array): Layout {
  for (const [encoding, mark] of byteOrderMarks) {
    if (mark.every((byte, index) => bytes[index] === byte)) return { encoding, markLength: mark.length };
  }
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0 && c === 0 && d) return { encoding: "utf-32be", markLength: 0 };
  if (a && b === 0) return { encoding: c === 0 && d === 0 ? "utf-32le" : "utf-16le", markLength: 0 };
  return { encoding: a === 0 && b ? "utf-16be" : "utf-8", markLength: 0 };
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The number of bytes in the character at `at`. An invalid UTF-8 byte is a character of its own. */
function characterWidth(bytes: Buffer, at: number, encoding: Encoding): number {
  if (encoding !== "utf-8") return encoding.startsWith("utf-16") ? 2 : 4;
  const lead = bytes[at] ?? 0;
  if (lead < 0xc2) return 1;
  const width = 2 + Number(lead >= 0xe0) + Number(lead >= 0xf0);
  return isUtf8(bytes.subarray(at, at + width)) ? width : 1;
}

function characterAt(bytes: Buffer, at: number, width: number, encoding: Encoding): string {
  if (at + width > bytes.length) return "\ufffd";
  if (encoding === "utf-8") return bytes.toString(width === 1 ? "latin1" : "utf8", at, at + width);
  const code = encoding.endsWith("le") ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
  return code > 0x10ffff ? "\ufffd" : String.fromCodePoint(code);
}

function forEachCharacter(bytes: Buffer, layout: Layout, visit: (character: string, at: number) => void): void {
  for (let at = layout.markLength; at < bytes.length; ) {
    const width = characterWidth(bytes, at, layout.encoding);
    visit(characterAt(bytes, at, width, layout.encoding), at);
    at += width;
  }
}

/**
 * Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and turns every line ending into LF.
 * It never fails: bytes that are not valid UTF-8 are read as Latin-1.
 */
export function decodeText(bytes: Uint8Array): string {
  const layout = detectLayout(bytes);
  const buffer = asBuffer(bytes);
  if (layout.encoding === "utf-8" && isAscii(buffer)) return withLineFeeds(buffer.toString("latin1"));
  if (layout.encoding === "utf-8" && isUtf8(buffer)) return withLineFeeds(buffer.toString("utf8", layout.markLength));
  const characters: string[] = [];
  forEachCharacter(buffer, layout, (character) => characters.push(character));
  return withLineFeeds(characters.join(""));
}

function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === "utf-8") return Buffer.from(text, "utf8");
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const characters = [...text];
  const bytes = Buffer.alloc(characters.length * 4);
  for (const [index, character] of characters.entries()) bytes.writeUInt32LE(character.codePointAt(0) ?? 0, index * 4);
  return encoding === "utf-32be" ? bytes.swap32() : bytes;
}

interface ByteMap {
  /** For each offset of the decoded text, and for its end. */
  readonly byteOffsets: readonly number[];
  readonly lineEndings: { readonly offset: number; text: string }[];
}

function mapBytes(bytes: Buffer, layout: Layout): ByteMap {
  const byteOffsets: number[] = [];
  const lineEndings: ByteMap["lineEndings"] = [];
  let previous = "";
  forEachCharacter(bytes, layout, (character, at) => {
    const lastEnding = lineEndings.at(-1);
    if (lastEnding && previous === "\r" && character === "\n") lastEnding.text = "\r\n";
    else {
      if (character === "\r" || character === "\n") lineEndings.push({ offset: byteOffsets.length, text: character });
      for (let unit = 0; unit < character.length; unit++) byteOffsets.push(at);
    }
    previous = character;
  });
  byteOffsets.push(bytes.length);
  return { byteOffsets, lineEndings };
}

/**
 * Applies edits, given in offsets of `decodeText(bytes)`, in the file's own encoding. New line breaks are those of
 * the line that is edited, and every byte outside the edits stays as it is.
 */
export function editBytes(bytes: Uint8Array, edits: readonly TextEdit[]): Uint8Array {
  const layout = detectLayout(bytes);
  const { byteOffsets, lineEndings } = mapBytes(asBuffer(bytes), layout);
  const parts: Uint8Array[] = [];
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const start = byteOffsets[edit.start];
    const end = byteOffsets[edit.end];
    if (start === undefined || end === undefined || start < copied || end < start) {
      throw new RangeError("Edits overlap or lie outside the text");
    }
    const ending = lineEndings.find(({ offset }) => offset >= edit.start) ?? lineEndings.at(-1);
    parts.push(
      bytes.subarray(copied, start),
      encode(edit.text.replaceAll("\n", ending?.text ?? "\n"), layout.encoding),
    );
    copied = end;
  }
  return Buffer.concat([...parts, bytes.subarray(copied)]);
}
