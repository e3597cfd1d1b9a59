import type { Compiler } from "./standard-library.js";

/** What each compiler predefines for x86-64, beyond what all three do. */
export const compilerVersions: Readonly<Record<Compiler, readonly string[]>> = {
  dmd: ["DigitalMars", "D_InlineAsm_X86_64", "D_SIMD"],
  ldc: ["LDC", "D_InlineAsm_X86_64"],
  gdc: ["GNU", "GNU_InlineAsm", "GNU_StackGrowsDown", "GNU_DWARF2_Exceptions"],
};
