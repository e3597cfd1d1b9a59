import { expect, test } from "vitest";
import { SourcePool } from "../../src/project/source-pool.js";
import { memoryTree } from "../../src/trees/memory.js";

function memoryCache() {
  const parts = new Map();
  return {
    partsOf: (name) => ({
      load: (offset) => parts.get(`${name} ${offset}`),
      save: (offset, part) => void parts.set(`${name} ${offset}`, part),
    }),
  };
}

test("facts come in the order of the files, whichever of them the cache holds", () => {
  const tree = memoryTree({ "a.d": "int a;", "b.d": "int bb;", "c.d": "int ccc;" });
  const cache = memoryCache();
  const computed = [];
  const length = { name: "length", of: (file) => computed.push(file.path) && file.text().length };
  const read = (paths) => {
    const pool = new SourcePool(cache);
    const files = paths.map((path) => pool.file(path, "tree", { tree, path, entry: tree.entries.get(path) }));
    return [...pool.reader(length)(files)].map(([file, value]) => `${file.path} ${value}`);
  };
  read(["b.d"]);
  expect(read(["a.d", "b.d", "c.d"])).toEqual(["a.d 6", "b.d 7", "c.d 8"]);
  expect(computed).toEqual(["b.d", "a.d", "c.d"]);
});
