import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { anonymousGitHub } from "../../src/dependencies/github.js";
import { fetchStandardLibrary, standardLibraryUrl } from "../../src/dependencies/stdlib-release.js";
import { folderTree } from "../../src/trees/folder.js";
import { contents, scratch, tarball } from "../trees/support.js";
import { serve, underRoot } from "./support.js";

const phobos = tarball(underRoot({ "std/stdio.d": "stdio", "build.d": "", "std/link.d": { symlink: "/etc/hosts" } }));

async function github() {
  const server = await serve({
    "/dlang/phobos/archive/v2.111.0.tar.gz": phobos,
    "/dlang/phobos/archive/v2.100.2.tar.gz": phobos,
    "/dlang/phobos/archive/v2.105.0.tar.gz": phobos,
    "/dlang/dmd/archive/v2.111.0.tar.gz": tarball(underRoot({ "druntime/src/object.d": "new", "compiler/x.d": "" })),
    "/dlang/druntime/archive/v2.100.2.tar.gz": tarball(underRoot({ "src/object.d": "old" })),
  });
  return { requests: server.requests, options: { github: anonymousGitHub(server.url), cacheFolder: scratch() } };
}

test.each([
  ["2.111.0", "new"],
  ["2.100.2", "old"],
])("the library of %s is downloaded once, without links or other files", async (release, object) => {
  const { requests, options } = await github();
  const { folder = "" } = await fetchStandardLibrary(release, options);
  expect(contents(folderTree(folder))).toEqual({
    "object.d": object,
    "std/stdio.d": "stdio",
    VERSION: `v${release}\n`,
  });
  expect(await fetchStandardLibrary(release, options)).toEqual({ folder });
  expect(requests).toHaveLength(2);
});

test("two runs may download it at once", async () => {
  const { options } = await github();
  const [first, second] = await Promise.all([1, 2].map(() => fetchStandardLibrary("2.111.0", options)));
  expect([first.note, second]).toEqual([undefined, first]);
  expect(readdirSync(join(options.cacheFolder, "stdlib-1"))).toEqual(["2.111.0"]);
});

test("half a library is not kept, and the fallback is explained", async () => {
  const { options } = await github();
  expect(await fetchStandardLibrary("2.105.0", options)).toEqual({
    reason: expect.stringMatching(/does not have it$/),
    note: expect.stringMatching(/^Phobos 2\.105\.0 is unavailable \(.* does not have it\), so the embedded index/),
  });
  expect(readdirSync(join(options.cacheFolder, "stdlib-1"))).toEqual([]);
});

test("nothing is asked for offline, or for a name that is no release", async () => {
  const { requests, options } = await github();
  expect((await fetchStandardLibrary("2.111.0", { ...options, offline: true })).note).toMatch(/the run is offline/);
  expect((await fetchStandardLibrary("../x", options)).note).toMatch(/that is not a release/);
  expect(requests).toEqual([]);
});

test("a line links to the repository that holds it", () => {
  expect(["std/file.d", "core/time.d"].map((path) => standardLibraryUrl("2.111.0", `<std>/${path}`, 7))).toEqual([
    "https://github.com/dlang/phobos/blob/v2.111.0/std/file.d#L7",
    "https://github.com/dlang/dmd/blob/v2.111.0/druntime/src/core/time.d#L7",
  ]);
});
