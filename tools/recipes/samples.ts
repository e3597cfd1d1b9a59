export interface Sample {
  readonly name: string;
  readonly recipes: Readonly<Record<string, string>>;
  /** Files whose content does not matter, separated by spaces. */
  readonly files: string;
  /** The packages to describe: a folder, `FOLDER NAME:SUB` or a single-file package. Default: the root. */
  readonly roots?: readonly string[];
}

const json = (recipe: object): string => JSON.stringify(recipe, undefined, 2);

export const samples: readonly Sample[] = [
  {
    name: "default folders and generated configurations",
    recipes: { "dub.sdl": 'name "plain"' },
    files: "source/app.d source/plain/a.d source/plain/b.di source/.hidden.d src/extra.d test/t.d",
  },
  {
    name: "main file in a folder named after the package",
    recipes: { "dub.json": json({ name: "tool" }) },
    files: "src/tool/main.d src/tool/lib.d",
  },
  {
    name: "dub.json before dub.sdl",
    recipes: { "dub.json": json({ name: "a", versions: ["Json"] }), "dub.sdl": 'name "a"\nversions "Sdl"' },
    files: "source/a.d",
  },
  {
    name: "the legacy file name",
    recipes: { "package.json": json({ name: "old", versions: ["Old"] }) },
    files: "source/old.d",
  },
  {
    name: "source paths leave the default import paths",
    recipes: { "dub.sdl": 'name "a"\nsourcePaths "lib" "./more/"' },
    files: "source/a.d lib/b.d more/deep/c.d",
  },
  {
    name: "an empty setting cancels its default",
    recipes: { "dub.json": json({ name: "a", sourcePaths: [], importPaths: ["."], sourceFiles: ["one.d", "x.di"] }) },
    files: "source/a.d one.d two.d x.di",
  },
  {
    name: "suffixed and configured paths add to the defaults",
    recipes: {
      "dub.sdl": `name "a"
        sourcePaths "win" platform="windows"
        importPaths "posix" platform="posix"
        configuration "full" { 
          sourcePaths "extra"
          importPaths "extra"
        }
        configuration "lean" {
        }`,
    },
    files: "source/a.d win/w.d posix/p.d extra/e.d",
  },
  {
    name: "excluded patterns",
    recipes: {
      "dub.json": json({
        name: "a",
        excludedSourceFiles: [
          "source/gen/*",
          "source/{x,y}.d",
          "source/t?.d",
          "./source/[mn]o.d",
          "source/*_old.d",
          "source/[op]o.d",
        ],
        "excludedSourceFiles-posix": ["source/win/*.d"],
      }),
    },
    files:
      "source/a.d source/gen/deep/g.d source/x.d source/y.d source/z.d source/t1.d source/t12.d source/mo.d " +
      "source/oo.d source/qo.d source/deep/a_old.d source/win/w.d",
  },
  {
    name: "platform suffixes",
    recipes: {
      "dub.json": json({
        name: "a",
        ...Object.fromEntries(
          "linux posix windows osx darwin freebsd x86_64 x86 ldc dmd posix-ldc linux-x86_64-ldc windows-x86 x86_64-gdc"
            .split(" ")
            .map((suffix) => [`versions-${suffix}`, [`On_${suffix.replaceAll("-", "_")}`]]),
        ),
        debugVersions: ["Trace"],
        "debugVersions-windows": ["TraceWindows"],
      }),
    },
    files: "source/a.d",
  },
  {
    name: "configurations for some platforms, with their own main files",
    recipes: {
      "dub.sdl": `name "a"
        targetType "executable"
        configuration "winapi" {
          platforms "windows"
          versions "WinApi"
          mainSourceFile "source/winmain.d"
        }
        configuration "posix" {
          platforms "linux" "osx"
          mainSourceFile "source/posixmain.d"
        }
        configuration "portable" {
          mainSourceFile "tools/portable.d"
        }`,
    },
    files: "source/a.d source/winmain.d source/posixmain.d tools/portable.d",
  },
  {
    name: "SDLang's syntax",
    recipes: {
      "dub.sdl":
        '# one\n-- two\n// three\n/* four\nversions "No" */\nname "a"; versions "A" \\\n  `B` // five\r\n' +
        'x:ddoxFilterArgs "--ex" "a.b"\nversions "C"\nunknownTag 1 on key=true\n' +
        'excludedSourceFiles "source/{\\\n    x,\\\n    y,\\\n\n  }.d"\n',
    },
    files: "source/a.d source/x.d source/y.d",
  },
  {
    name: "flags and variables",
    recipes: {
      "dub.sdl":
        'name "a"\ndflags "-version=FromFlag" "-debug=DebugFlag"\nimportPaths "$PACKAGE_DIR/inc" "source"\n' +
        'sourceFiles "$PACKAGE_DIR/inc/i.d"',
    },
    files: "source/a.d inc/i.d",
  },
  {
    name: "sub-packages",
    recipes: {
      "dub.sdl": `name "web-kit"
        dependency ":http" version="*"
        versions "Kit"
        subPackage "http"
        subPackage {
          name "core"
          sourcePaths "core"
          importPaths "core"
          versions "Core"
        }`,
      "http/dub.json": json({ name: "http", versions: ["Http"], dependencies: { "web-kit:core": "*" } }),
    },
    files: "source/kit.d http/source/http.d core/base.d",
    roots: ["", " web-kit:http", " web-kit:core"],
  },
  {
    name: "path dependencies and their configurations",
    recipes: {
      "app/dub.json": json({
        name: "app",
        dependencies: { "mid-lib": { path: "../mid" } },
        configurations: [
          { name: "usual", targetType: "executable" },
          { name: "fast", targetType: "executable", subConfigurations: { "mid-lib": "fast" } },
        ],
      }),
      "mid/dub.sdl": `name "mid-lib"
        dependency "leaf" path="../leaf"
        configuration "demo" {
          targetType "executable"
          versions "Demo"
        }
        configuration "windows" {
          platforms "windows"
          targetType "library"
          versions "MidWindows"
        }
        configuration "safe" {
          targetType "library"
          versions "Safe"
        }
        configuration "fast" {
          targetType "library"
          versions "Fast"
          importPaths "fast"
        }`,
      "leaf/dub.sdl": 'name "leaf"\nversions "Leaf"\ndebugVersions "LeafTrace"',
    },
    files: "app/source/app.d mid/source/mid.d mid/fast/f.d leaf/src/leaf.d",
    roots: ["app", "leaf"],
  },
  {
    name: "optional dependencies and selections",
    recipes: {
      "dub.sdl": `name "a"
        dependency "chosen" version="*" optional=true
        dependency "left" version="*" optional=true default=true
        dependency "moved" version="~>1.0"`,
      "dub.selections.json": json({ fileVersion: 1, versions: { chosen: { path: "v/c" }, moved: { path: "v/m" } } }),
      "v/c/dub.sdl": 'name "chosen"\nversions "Chosen"',
      "v/m/dub.sdl": 'name "moved"',
    },
    files: "source/a.d v/c/source/c.d v/m/source/m.d",
  },
  {
    name: "exclusions are matched against paths as the package spells them",
    recipes: {
      "v/dub.json": json({
        name: "a",
        sourcePaths: ["./source", "../shared"],
        sourceFiles: ["./one.d", "./two.d"],
        excludedSourceFiles: ["source/x.d", "../shared/y.d", "./one.d", "two.d", "*/z.d"],
      }),
    },
    files: "v/source/a.d v/source/x.d v/one.d v/two.d shared/s.d shared/y.d shared/z.d",
    roots: ["v"],
  },
  {
    name: "a pattern among the source files",
    recipes: {
      "dub.json": json({ name: "a", sourceFiles: ["gen/*_d.d"], dependencies: { lib: { path: "lib" } } }),
      "lib/dub.json": json({ name: "lib" }),
    },
    files: "source/a.d gen/one_d.d gen/two.d lib/source/lib.d",
  },
  {
    name: "a single-file package",
    recipes: {
      "tools/run.d":
        '#!/usr/bin/env dub\n/+ dub.sdl:\nname "run"\nversions "Script"\ndependency "lib" path="../lib"\n+/\nvoid main() {}',
      "lib/dub.sdl": 'name "lib"',
    },
    files: "tools/source/other.d lib/source/lib.d",
    roots: ["tools/run.d"],
  },
];

export function filesOf({ recipes, files }: Sample): Record<string, string> {
  return { ...Object.fromEntries(files.split(" ").map((path) => [path, ""])), ...recipes };
}
