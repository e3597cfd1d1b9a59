import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createBinder } from "../../src/semantics/binder.js";
import { environmentOf } from "./support.js";

// Each file is a D program. `//: tag` names the declaration on its line. `//> a=tag b=tag` lists the line's implied
// sites, by operation, and may add spelled ones, by name. The tag `-` is the built-in operation, and `?` no answer.
// A file whose name ends in a number needs that release of D.
const folder = new URL("marked/", import.meta.url);

test.each(readdirSync(folder))("%s", async (name) => {
  const text = readFileSync(new URL(name, folder), "utf8");
  const lines = text.split("\n");
  const environment = environmentOf({ app: text }, Number(/(\d{4})\.d$/.exec(name)?.[1] ?? 2100));
  const [file] = environment.sources;
  const sites = await createBinder(environment).sites([{ file }]);
  const tagOf = ({ status, targets: [target] }) => {
    if (status !== "resolved") return status === "builtin" ? "-" : status === "failed" ? "!" : "?";
    return (
      (target.file === file && /\/\/: (\S+)/.exec(lines[file.position(target.offset).line - 1])?.[1]) || target.symbol
    );
  };
  const faults = lines.flatMap((line, index) => {
    const wanted = line.split("//>")[1]?.trim().split(" ").filter(Boolean).sort();
    if (!wanted) return [];
    const found = sites
      .filter((site) => file.position(site.offset).line === index + 1)
      .filter(
        (site) =>
          (site.operation && !/^(empty|pop)/.test(site.name)) || wanted.some((it) => it.startsWith(`${site.name}=`)),
      )
      .flatMap((site) => site.resolutions.map((it) => `${site.operation ?? site.name}=${tagOf(it)}`))
      .sort();
    return found.join() === wanted.join() ? [] : [`${index + 1}: ${line.trim()} but found ${found.join(" ")}`];
  });
  expect(text).toContain("//>");
  expect(faults).toEqual([]);
});
