import type { Edits } from "../stand-in/commits.js";

const moduleCount = 40;
const functionsPerModule = 25;

function moduleText(index: number, addition = ""): string {
  const next = (index + 1) % moduleCount;
  const functions = Array.from({ length: functionsPerModule }, (_, number) =>
    [
      `int step${index}_${number}(int depth, string label)`,
      "{",
      "    if (depth == 0)",
      "        writeln(label);",
      `    return depth > 0 ? step${next}_${number}(depth - 1, label) : 0;`,
      "}\n",
    ].join("\n"),
  );
  return `module part${index};\n\nimport std.stdio;\nimport part${next};\n\n${functions.join("\n")}${addition}`;
}

/** A dub package of about 7,000 lines. */
export const projectFiles: Edits = {
  ".github/bindwatch.yml": "",
  "dub.sdl": 'name "bench"\n',
  ...Object.fromEntries(
    Array.from({ length: moduleCount }, (_, index) => [`source/part${index}.d`, moduleText(index)]),
  ),
};

/** Each adds a function to one module, and no two are alike. Every tenth one's function takes a call. */
export function changeNumber(number: number): { edits: Edits; hijacks: boolean } {
  const index = (number * 7 + Math.floor(number / 10)) % moduleCount;
  const hijacks = number % 10 === 0;
  const name = hijacks ? `step${(index + 1) % moduleCount}_0` : `helper${number}`;
  const addition = `\nint ${name}(long depth, string label)\n{\n    return ${number};\n}\n`;
  return { edits: { [`source/part${index}.d`]: moduleText(index, addition) }, hijacks };
}
