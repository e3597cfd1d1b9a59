import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { limits } from "../../src/limits.js";
import { readArchive } from "../../src/trees/archive.js";
import { contents, type Files, tarball, tarHeader } from "./support.js";

function zip(files: Files) {
  const entries = Object.entries(files).map(([path, file]) =>
    typeof file === "object" && "symlink" in file
      ? [path, [Buffer.from(file.symlink), { os: 3, attrs: 0o120777 << 16 }]]
      : [path, Buffer.from(file)],
  );
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

describe.each([
  ["tar.gz", tarball],
  ["zip", zip],
])("a %s", (_, pack) => {
  test("loses the folder that holds everything, and keeps links as links", async () => {
    const archive = pack({ "lib-1.0/dub.sdl": "x", "lib-1.0/source/ü.d": "y", "lib-1.0/l": { symlink: "/etc" } });
    expect(contents(await readArchive(archive))).toEqual({ "dub.sdl": "x", "source/ü.d": "y", l: "-> /etc" });
  });

  test("need not have such a folder, and can be filtered", async () => {
    const archive = pack({ "source/a.d": "a", README: "r" });
    expect(contents(await readArchive(archive, (path) => path.endsWith(".d")))).toEqual({ "source/a.d": "a" });
  });

  test.each(["r/../../up.d", "/etc/up.d"])("is refused for the entry %s", async (path) => {
    await expect(readArchive(pack({ [path]: "" }))).rejects.toThrow(/^the archive .*up\.d/);
  });

  test("is refused when cut short", async () => {
    const archive = pack({ "r/a.d": "module a;" });
    await expect(readArchive(archive.subarray(0, -30))).rejects.toThrow(/^the archive is damaged/);
  });
});

test("sizes are checked before anything is unpacked", async () => {
  const claiming = (size: number) => gzipSync(tarHeader("r/a.d", size));
  await expect(readArchive(claiming(limits.fileBytes + 1))).rejects.toThrow(/a\.d is larger than the limit of 32 MiB/);
  await expect(readArchive(claiming(limits.unpackedBytes + 1), () => false)).rejects.toThrow(/limit of 1024 MiB/);
});

test("a zip entry cannot be larger than it claims", async () => {
  const archive = zip({ "r/a.d": " ".repeat(100_000) });
  archive.writeUInt32LE(10, archive.indexOf("PK\x01\x02") + 24);
  await expect(readArchive(archive)).rejects.toThrow(/damaged: too many bytes/);
});

test("other refusals name their cause", async () => {
  await expect(readArchive(Buffer.from("<html>"))).rejects.toThrow(/neither a tar\.gz nor a zip/);
  await expect(readArchive(gzipSync(tarball({ a: "" })))).rejects.toThrow(/compressed twice/);
  await expect(readArchive(zip({ [`${"a/".repeat(101)}x`]: "" }))).rejects.toThrow(/nested deeper/);
});
