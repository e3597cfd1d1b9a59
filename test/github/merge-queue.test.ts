import { expect, it } from "vitest";
import { checkRunEvent, mergeGroupEvent } from "../../tools/stand-in/events.js";
import { startApp } from "./support/app.js";
import { filler, optedIn } from "./support/scripted.js";

// With the real analysis.

const app = ({ inside = "", bottom = "" }) =>
  `module app;\nimport lib;\nvoid main()\n{\n    int level;\n${inside}}\n${filler}${bottom}`;
const call = "    log(level);\n";
const hider = "void log(long count) {}\n";

/** Queues a pull request for each of `changes`, one behind the other. */
async function queue(initial: string, changes: object[], branch = "main") {
  const started = await startApp();
  const files = { ...optedIn, "lib.d": "module lib;\nvoid log(int level) {}\n", "app.d": initial };
  const repository = started.github.addRepository("octo/app", files);
  const pulls = changes.map((edits) => Object.assign(repository.openPull(edits), { baseRef: branch }));
  repository.push({ NEWS: "" }, branch);
  const entries = [];
  for (const pull of pulls) entries.push(repository.enqueue(pull, entries.at(-1)));
  const checkEntry = async (entry: string) => {
    await started.send(mergeGroupEvent(repository, entry));
    return repository.requiredRun(repository.tip(entry));
  };
  return { ...started, repository, entries, checkEntry };
}

it("the last entry answers for a hijack in one that is ahead of it, also when it is run again", async () => {
  const changes = [{ "app.d": app({ inside: call, bottom: hider }) }, { "README.md": "" }];
  const { repository, entries, checkEntry, send } = await queue(app({ inside: call }), changes, "release/1");
  const run = await checkEntry(entries[1]);
  expect(run).toMatchObject({ conclusion: "failure", title: "1 error", annotations: [{ start_line: 6 }] });
  expect(run.summary).toContain(`/commit/${repository.tip("release/1").sha}`);
  for (const entry of entries) repository.refs.delete(entry);
  await send(checkRunEvent(repository, run));
  expect(repository.checkRuns.map(({ title }) => title)).toEqual(["1 error", "1 error"]);
});

it("and for one entry's taking of a call that another adds, which the target branch does not have", async () => {
  const changes = [{ "app.d": app({ inside: call }) }, { "app.d": app({ bottom: hider }) }, { "README.md": "" }];
  const { repository, entries, checkEntry } = await queue(app({}), changes);
  expect((await checkEntry(entries[0])).conclusion).toBe("success");
  expect((await checkEntry(entries[1])).title).toBe("1 error");
  const last = await checkEntry(entries[2]);
  expect(last.title).toBe("1 error");
  expect(last.summary).toContain(`/blob/${repository.tip(entries[0]).sha}/lib.d#L2`);
});

it("a call that several comparisons show is reported once", async () => {
  const changes = [{ "other.d": "module other;\n" }, { "app.d": app({ inside: call, bottom: hider }) }];
  const { entries, checkEntry } = await queue(app({ inside: call }), changes);
  expect((await checkEntry(entries[1])).annotations).toHaveLength(1);
});

it("what has reached the target branch since the group was made is not its change", async () => {
  const { repository, entries, checkEntry } = await queue(app({ inside: call, bottom: hider }), [{ "README.md": "" }]);
  repository.push({ "app.d": app({ inside: call }) });
  expect((await checkEntry(entries[0])).conclusion).toBe("success");
});
