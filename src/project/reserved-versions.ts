/** The predefined identifiers that name a system, a processor, a C library or a compiler. */
const targets = new Set(
  `DigitalMars GNU LDC SDC Windows Win32 Win64 linux OSX darwin Darwin Apple iOS TVOS WatchOS VisionOS FreeBSD OpenBSD
  NetBSD DragonFlyBSD BSD Solaris Posix AIX Haiku SkyOS SysV3 SysV4 Hurd Android Emscripten PlayStation PlayStation4
  Cygwin MinGW FreeStanding X86 X86_64 ARM AArch64 AsmJS AVR Epiphany PPC PPC64 IA64 MIPS32 MIPS64 MSP430 NVPTX NVPTX64
  RISCV32 RISCV64 SPARC SPARC64 S390 S390X SystemZ HPPA HPPA64 SH WebAssembly WASI WASIp1 WASIp2 Alpha LoongArch32 LoongArch64 Xtensa
  LittleEndian BigEndian ELFv1 ELFv2`.split(/\s+/),
);

const targetPrefixes = "CRuntime CppRuntime ARM PPC MIPS SPARC Alpha LoongArch GNU LDC D_InlineAsm".split(" ");

/** Whether it tells where or by what the code is built, which no user chooses with a flag. */
export function namesTarget(identifier: string): boolean {
  return targets.has(identifier) || targetPrefixes.some((prefix) => identifier.startsWith(`${prefix}_`));
}

/** Whether the compiler refuses to have it set. */
export function isReserved(identifier: string): boolean {
  return (
    namesTarget(identifier) || identifier.startsWith("D_") || ["none", "all", "unittest", "assert"].includes(identifier)
  );
}

/** Whether the standard library may offer something else with it. That of plain `debug` is empty. */
export function concernsStandardLibrary(identifier: string): boolean {
  return identifier === "" || isReserved(identifier) || identifier.startsWith("Std") || identifier.startsWith("Core");
}
