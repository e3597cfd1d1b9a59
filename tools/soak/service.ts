// `bindwatch serve` or `bindwatch worker`, whole but for the analysis, which would take nearly all of the soak's time.
import { emptyReport, type Finding } from "../../src/findings/report.js";
import type { Analyser } from "../../src/github/analyser.js";
import { BlobStore } from "../../src/github/contents/blob-store.js";
import { createLog } from "../../src/server/log.js";
import { startService } from "../../src/server/service.js";
import { readSettings } from "../../src/server/settings.js";

/** Each file in `causes/` that the result has and the base lacks takes a call, and each in `takers/` a dependent's. */
const analyse: Analyser = async ({ listings: { base, result }, blobFolder, dependent }) => {
  const tree = new BlobStore(blobFolder).tree(result);
  const added = [...result.keys()].filter(
    (path) => path.startsWith(dependent ? "takers/" : "causes/") && !base.has(path),
  );
  const findings = added.map((path): Finding => {
    const [source = ""] = Buffer.from(tree.read(path)).toString().split("\n", 1);
    return {
      rule: "inner-declaration",
      effect: "rebound",
      confidence: "certain",
      severity: "error",
      site: {
        path: dependent ? `<dependent>/${dependent}/app.d` : "app.d",
        line: 1,
        column: path.charCodeAt(path.length - 3),
        name: "call",
        source: "call();",
      },
      before: { symbol: "app.call", path: "app.d", line: 1, signature: "void call()" },
      after: { symbol: "taker.call", path, line: 1, signature: source },
      // One that no line of the diff can carry goes in the summary comment.
      cause: { path: path.includes("far") ? "app.d" : path, line: 1, side: "head", source },
      causeId: path,
      explanation: "It is nearer.",
      dependent,
    };
  });
  const dependents = dependent ? [{ name: dependent, where: dependent, status: "checked" } as const] : undefined;
  return { ...emptyReport, findings, dependents };
};

const settings = readSettings(process.env);
await startService(process.argv[2] === "serve" ? "server" : "worker", settings, createLog("info"), () => analyse);
