import { checkDependent } from "../../src/dependents/check-dependent.js";
import { memoryTree } from "../../src/trees/memory.js";

const shapes = (member: string) => `module shapes;\nstruct Box\n{\n    int side;\n${member}}\n`;

/** A library whose change adds a member. */
export const before = { "dub.sdl": 'name "shapes"', "source/shapes.d": shapes("") };
export const after = { ...before, "source/shapes.d": shapes("    int area() { return 0; }\n") };

export const program = "import shapes;\nint area(Box box) { return 1; }\nvoid main()\n{\n    Box().area();\n}\n";

/** A user whose own function that member takes a call from. */
export const user = (name = "app", requirement = 'dependency "shapes" version="~>1.0"') => ({
  "dub.sdl": `name "${name}"\n${requirement}`,
  "source/app.d": program,
});

export const under = (folder: string, files: object) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

export const offline = { stdlib: "embedded", dependencies: { offline: true, dubFolders: [] } };

/** With the dependent in a folder of the library's repository. */
export function checkUser(files: object, sides: object[] = [before, after], options = {}) {
  const [base, head] = sides.map((side) => memoryTree({ ...side, ...under("users/one", files) }));
  return checkDependent(base, head, "users/one", { ...offline, ...options });
}

export const outline = ({ findings }) =>
  findings.map((it) => `${it.confidence} ${it.site.path}:${it.site.line} by ${it.cause.path}:${it.cause.line}`);
