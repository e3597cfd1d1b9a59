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

const shape = (member: string): string => `module shapes;

struct Shape
{
    int width, height;
${member}}
`;

/** A library, which names its dependents in the config that `libraryConfig` gives. */
export const libraryFiles: Edits = { "dub.sdl": 'name "shapes"\n', "source/shapes.d": shape("") };

export function libraryConfig(dependents: readonly string[], more = ""): Edits {
  return { ".github/bindwatch.yml": `dependents: ${JSON.stringify(dependents)}\n${more}` };
}

/** Harmless in the library, which never calls anything `area`. */
export const libraryChange: Edits = {
  "source/shapes.d": shape("\n    int area() const { return width * height; }\n"),
};

/** Has an `area` of its own, in other units, and calls it as if it were a member. */
export function dependentFiles(name: string): Edits {
  return {
    "dub.sdl": `name "${name}"\ndependency "shapes" version="~>1.0"\n`,
    "source/paint.d": `module paint;

import shapes;

/// In square metres; a shape's sides are in centimetres.
double area(Shape shape) { return shape.width * shape.height / 10_000.0; }

double litresFor(Shape wall)
{
    return wall.area() / 8;
}
`,
  };
}
