import type { Edits } from "./commits.js";

const report = (imports: string, guard: string): string => `module report;

import std.stdio;

/// Prints one line of the report.
void printEntry(string name, string summary)
{
${imports}${guard}    write(name, summary);
    writeln();
}
`;

/** A repository that has opted in. */
export const exampleFiles: Edits = {
  ".github/bindwatch.yml": "",
  "dub.sdl": 'name "report"\n',
  "source/report.d": report("", ""),
};

/** Wants only `exists`, but makes `write(name, summary)` overwrite the file instead of printing. */
export const exampleHijack: Edits = {
  "source/report.d": report("    import std.file;\n\n", "    if (!exists(name))\n        return;\n"),
};

/** The same change, done safely. */
export const exampleFix: Edits = {
  "source/report.d": report("    import std.file : exists;\n\n", "    if (!exists(name))\n        return;\n"),
};
