/**
 * File names are bytes. Listings are read as Latin-1, one character for each byte, so that a name that is not UTF-8
 * can still be opened. Such a name is called raw here.
 */
import { isUtf8 } from "node:buffer";

const beyondAscii = /[\x80-\xff]/;

/** As a tree spells it. A part that is not UTF-8 stays Latin-1, which is usually what it was. */
export function decodePath(raw: string): string {
  if (!beyondAscii.test(raw)) return raw;
  const parts = raw.split("/").map((part) => Buffer.from(part, "latin1"));
  return parts.map((bytes) => bytes.toString(isUtf8(bytes) ? "utf8" : "latin1")).join("/");
}

export function locationOf(folder: string, raw: string): string | Buffer {
  if (!beyondAscii.test(raw)) return `${folder}/${raw}`;
  return Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(raw, "latin1")]);
}
