import { isUtf8 } from "node:buffer";
import type { Constant } from "../model/meanings.js";
import { type Unknown, unknown } from "../model/problems.js";
import { isBasic, type Type } from "../model/types.js";

// A constant that is a string holds code points. Beyond ASCII it is always text of `char`, and wider text is a list.

export const isAscii = (text: string): boolean => /^[\0-\x7f]*$/.test(text);

export const unknownUnits = unknown("the code units of this text are not known");

/** A literal's stray bytes are read as Latin-1, and an unknown entity as a replacement character. */
export function utf8Of(text: string): Buffer | undefined {
  return /[\x80-\xff\ufffd]/.test(text) ? undefined : Buffer.from(text);
}

export function unitsOfText(text: string): readonly Constant[] | Unknown {
  const bytes = utf8Of(text);
  return bytes ? Array.from(bytes, BigInt) : unknownUnits;
}

/** Text as an array of some character type. */
export function encodedAs(text: string, element: Type): Constant {
  if (isBasic(element, "char") || isAscii(text)) return text;
  const units = isBasic(element, "wchar") ? text.split("") : [...text];
  return units.map((unit) => BigInt(unit.codePointAt(0) ?? 0));
}

/** The text that some code units of `char` spell, if its own units can be told again. */
export function textOfUnits(units: Uint8Array): string | undefined {
  const text = isUtf8(units) ? Buffer.from(units).toString() : undefined;
  return text !== undefined && utf8Of(text) ? text : undefined;
}
