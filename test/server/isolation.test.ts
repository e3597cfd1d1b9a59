import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, it, vi } from "vitest";
import { isolatedAnalyser } from "../../src/server/isolation/isolated-analyser.js";
import { waitUntil } from "../../tools/stand-in/app-process.js";
import { startApp } from "../github/support/app.js";
import { optedIn } from "../github/support/scripted.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

function analyser(timeoutMs = 40_000) {
  const entry = join(temporaryFolder(), "analysis.mjs");
  const entryPoints = ["test/server/misbehaving-analysis.ts"];
  buildSync({ entryPoints, outfile: entry, bundle: true, platform: "node", format: "esm" });
  const crashes = [];
  const onCrash = (details) => crashes.push(details);
  return { crashes, analyse: isolatedAnalyser({ entry, timeoutMs, memoryMb: 200, github: { webUrl: "" }, onCrash }) };
}

it("a crash or a lack of memory costs one check, which says why, and not the server", async () => {
  const { analyse, crashes } = analyser();
  const { github, check } = await startApp({ analyse });
  const checkOn = (name) => {
    const repository = github.addRepository(`octo/${name}`, optedIn);
    return check(repository, repository.openPull({ "app.d": "" }));
  };
  for (const [name, reason] of [
    ["crash-natively", "The analysis crashed"],
    ["throw", "The analysis crashed"],
    ["fill-the-heap", "more than the limit of 200 MB"],
    ["fill-native-memory", "more than the limit of 200 MB"],
  ]) {
    expect(await checkOn(name)).toMatchObject({ conclusion: "failure", summary: expect.stringContaining(reason) });
  }
  expect((await checkOn("behave")).conclusion).toBe("success");
  expect(crashes).toMatchObject([{ signal: "SIGKILL" }, { type: "SyntaxError" }]);
  expect(JSON.stringify(crashes)).not.toContain("confidential");
});

const requestTo = (repo: string) => ({ repository: { repo }, blobFolder: temporaryFolder() });

it("an analysis is stopped at its time limit", async () => {
  const running = analyser(300).analyse(requestTo("never-end"), new AbortController().signal);
  await expect(running).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining("limit of 0.3 s"),
  });
});

it("an analysis that is no longer wanted has its process ended", async () => {
  const [request, stop] = [requestTo("never-end"), new AbortController()];
  const running = analyser().analyse(request, stop.signal);
  const file = join(request.blobFolder, "pid");
  await waitUntil("the analysis", () => existsSync(file) && readFileSync(file, "utf8"));
  stop.abort(new Error("Superseded"));
  await expect(running).rejects.toThrow("Superseded");
  const pid = Number(readFileSync(file, "utf8"));
  await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow("ESRCH"), 10_000);
});

it("an analysis inherits no secret", async () => {
  vi.stubEnv("PRIVATE_KEY", "secret");
  const { notes } = await analyser().analyse(requestTo("behave"), new AbortController().signal);
  expect(notes).not.toContain("PRIVATE_KEY");
});
