import { basicTypeNames } from "../ast/index.js";

export const specialKeywords = [
  "__FILE__",
  "__FILE_FULL_PATH__",
  "__MODULE__",
  "__LINE__",
  "__FUNCTION__",
  "__PRETTY_FUNCTION__",
  "__DATE__",
  "__TIME__",
  "__TIMESTAMP__",
  "__VENDOR__",
  "__VERSION__",
] as const;

const words = `abstract alias align asm assert auto break case cast catch class const continue debug default delegate
  deprecated do else enum export extern false final finally for foreach foreach_reverse function goto if immutable
  import in inout interface invariant is lazy mixin module new nothrow null out override package pragma private
  protected public pure ref return scope shared static struct super switch synchronized template this throw true try
  typeid typeof union unittest version while with __gshared __parameters __traits __vector`;

/** `body` and `delete` are absent: they were once reserved, and are now ordinary names in most places. */
export const keywords: ReadonlySet<string> = new Set([...words.split(/\s+/), ...basicTypeNames, ...specialKeywords]);
