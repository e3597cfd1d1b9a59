import { describe, expect, it } from "vitest";
import { createClient } from "../../src/github/client.js";
import { PullDiff } from "../../src/github/conversation/anchors.js";
import { LineMap } from "../../src/github/line-map.js";
import { memoryTree } from "../../src/trees/memory.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { apiUrl, intercept } from "./support/intercept.js";

describe("a line is found in another tree", () => {
  const from = memoryTree({ "a.d": "one\ntwo\nthree\nfour\n" });

  it.each([
    ["past an insertion", { "a.d": "zero\none\ntwo\nthree\nfour\n" }, { path: "a.d", line: 4 }],
    ["with other line endings", { "a.d": "one\r\ntwo\r\nthree\r\nfour\r\n" }, { path: "a.d", line: 3 }],
    ["in a renamed file", { "b.d": "one\ntwo\nthree\nfour\n" }, { path: "b.d", line: 3 }],
    ["in a renamed and edited file", { "b.d": "two\nthree\nfour\n", "c.d": "three\n" }, { path: "b.d", line: 2 }],
    ["not if it was edited", { "a.d": "one\ntwo\n3\nfour\n" }, undefined],
    ["not in an unrelated file", { "b.d": "three\n" }, undefined],
  ])("%s", (_name, to, expected) => {
    expect(new LineMap(from, memoryTree(to)).find({ path: "a.d", line: 3 })).toEqual(expected);
  });
});

describe("a cause's anchor", () => {
  const patch = "@@ -1,2 +1,2 @@\n kept\n-old\n\\ No newline at end of file\n+new\n\\ No newline at end of file";

  it.each([
    [
      { path: "new.d", line: 2, side: "head", source: "new" },
      { path: "new.d", line: 2, side: "RIGHT", text: "new" },
    ],
    [
      { path: "old.d", line: 2, side: "base", source: "old" },
      { path: "new.d", line: 2, side: "LEFT", text: "old" },
    ],
    [{ path: "new.d", line: 2, side: "head", source: "numbered otherwise by git" }, undefined],
  ])("in a renamed file: %j", async (cause, anchor) => {
    const github = new StandIn();
    github.interceptor = () => ({ status: 200, body: [{ filename: "new.d", previous_filename: "old.d", patch }] });
    intercept(github);
    const repository = { octokit: createClient({ baseUrl: apiUrl }), name: { owner: "octo", repo: "app" } };
    expect((await PullDiff.read(repository, 1, [cause])).anchorOf(cause)).toEqual(anchor);
  });
});
