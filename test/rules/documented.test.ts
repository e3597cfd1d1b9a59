import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ruleIds } from "../../src/findings/report.js";
import { rules } from "../../src/rules/index.js";
import { checkChange, withConfig } from "../analysis/support.js";

const page = readFileSync(new URL("../../docs/rules.md", import.meta.url), "utf8");
// Code with no sites of its own is a library, as a dependency's is.
const codec = `--- codec.d
void encode(T)(T value) { static if (is(typeof(value.toBytes))) value.toBytes; else value.toText; }
`;
const options = withConfig({ ignore: ["codec.d"] });
const libraries = ["logging", "storage"].map((name) => `--- ${name}.d\nvoid record(string text) {}\n`).join("");

test.each(ruleIds)("the page's example of %s gives that finding and that fix", async (id) => {
  const section = page.split(/^## /m).find((text) => text.startsWith(`${id}\n`));
  const [example, fix] = [...section.matchAll(/```diff\n(.*?)```/gs)].map(([, text]) => text);

  const { findings } = await checkChange(`${libraries}${codec}--- app.d\n${example.replace(/^ /gm, "")}`, options);

  expect(findings).toMatchObject([{ rule: id, confidence: "certain", severity: rules[id].severity }]);
  expect(page).toContain(`(#${id}) | ${rules[id].severity} |`);
  expect(findings[0].fix?.edits.map((edit) => `-${edit.original}\n+${edit.replacement}\n`).join("")).toBe(fix);
});
