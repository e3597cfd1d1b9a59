import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, it } from "vitest";

it("the demo prints the comment and the check run, with no program on its PATH", async () => {
  const demo = ["--import", "tsx", "tools/demo/main.ts"];
  const { stdout } = await promisify(execFile)(process.execPath, demo, { env: { PATH: "" } });
  expect(stdout).toContain("Review comment by bindwatch[bot] on source/report.d:8");
  expect(stdout).toContain("`write` now calls `std.file.write` instead of `std.stdio.write`");
  expect(stdout).toContain('Check run "bindwatch": failure');
  expect(stdout).toContain("Annotation at source/report.d:12");
  expect(stdout).toMatch(
    /on source\/shapes.d:7.*<dependent>\/painter\/source\/paint.d:10.*"bindwatch dependents": neutral/s,
  );
});
