import { posix } from "node:path";
import type { Insertion } from "../plant.js";
import { permissive, rival } from "./newcomers.js";
import { atEnd, atStart, type Context, callersAggregate, groundwork, hijack, nearMiss, type Scheme } from "./scheme.js";

/** A new module with a helper, for whose sake it is imported, and the rival. */
interface Library {
  readonly module: string;
  readonly helper: string;
  readonly header: Insertion;
  readonly newcomer: Insertion;
  readonly files: readonly Insertion[];
  /** Statements that import it and use the helper. */
  readonly use: string;
}

function inModule({ importPath }: Context, module: string, text: string): Insertion {
  return { path: posix.join(importPath, `${module.replace(".", "/")}.d`), afterLine: 0, text };
}

function withLibrary(place: (library: Library, context: Context) => readonly Insertion[] | undefined, prefix = "") {
  return (context: Context): readonly Insertion[] | undefined => {
    const text = rival(context.opening, prefix);
    if (text === undefined) return undefined;
    const [module, helper] = [`planted.library${context.id}`, `helper${context.id}`];
    const header = inModule(context, module, `module ${module};\nvoid ${helper}() ${permissive} {}`);
    const newcomer = inModule(context, module, text);
    const use = `import ${module};\n${helper}();`;
    return place({ module, helper, header, newcomer, files: [header, newcomer], use }, context);
  };
}

function throughFacade(visibility: string): Scheme["plant"] {
  return withLibrary(({ module, files }, context) => {
    const facade = `planted.facade${context.id}`;
    return [
      ...files.map(groundwork),
      groundwork(inModule(context, facade, `module ${facade};`)),
      inModule(context, facade, `${visibility}import ${module};`),
      groundwork(atStart(context.opening.body, `import ${facade};`)),
    ];
  });
}

function gainsRival(prefix: string): Scheme["plant"] {
  return withLibrary(
    ({ header, newcomer, use }, { opening }) => [groundwork(header), newcomer, groundwork(atStart(opening.body, use))],
    prefix,
  );
}

function opensWith(statements: (library: Library, name: string) => string): Scheme["plant"] {
  return withLibrary((library, { opening }) => [
    ...library.files.map(groundwork),
    atStart(opening.body, statements(library, opening.name)),
  ]);
}

export const selectiveImport = hijack(
  "new selective import",
  opensWith(({ module, helper }, name) => `import ${module} : ${helper}, ${name};\n${helper}();`),
);

export const localImportSchemes: readonly Scheme[] = [
  hijack(
    "new import",
    opensWith(({ use }) => use),
  ),
  selectiveImport,
  hijack("imported module gains the name", gainsRival("")),
  hijack("imported module gains a public import", throughFacade("public ")),
  hijack(
    "new import in the aggregate",
    withLibrary(({ module, files }, { opening }) => {
      const aggregate = callersAggregate(opening);
      return aggregate && [...files, atStart(aggregate, `import ${module};`)];
    }),
  ),
  nearMiss(
    "import after the call",
    withLibrary(({ module, files }, { opening }) => [...files, atEnd(opening.body, `import ${module};`)]),
  ),
  nearMiss(
    "import in a sibling block",
    opensWith(({ use }) => `{\n${use}\n}`),
  ),
  nearMiss(
    "static import",
    opensWith(({ module, helper }) => `static import ${module};\n${module}.${helper}();`),
  ),
  nearMiss(
    "renamed import",
    opensWith(({ module, helper }) => `import ${helper}Home = ${module};\n${helper}Home.${helper}();`),
  ),
  nearMiss(
    "selective import of another name",
    opensWith(({ module, helper }) => `import ${module} : ${helper};\n${helper}();`),
  ),
  nearMiss(
    "import that is compiled out",
    opensWith(({ use }) => `version (none)\n{\n${use}\n}`),
  ),
  nearMiss("imported module gains a private name", gainsRival("private ")),
  nearMiss("imported module gains a private import", throughFacade("")),
];
