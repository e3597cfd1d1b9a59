import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { checkPage, commentPage } from "./page.js";
import { runDemo } from "./run-demo.js";

// Renders the demo's comment and check summary for the manual. CHROMIUM names the browser, and an argument
// is taken as the demo's --stdlib.

const width = 820;
const browserFlags = [
  "--headless",
  "--disable-gpu",
  "--no-first-run",
  "--hide-scrollbars",
  // The page is a local file, so the browser has no business on the network.
  "--host-resolver-rules=MAP * ~NOTFOUND",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];
const folder = mkdtempSync(join(tmpdir(), "bindwatch-screenshot-"));

function chromium(...args: readonly string[]): string {
  const flags = [...browserFlags, `--user-data-dir=${folder}/profile`];
  if (process.getuid?.() === 0) flags.push("--no-sandbox");
  const browser = process.env.CHROMIUM ?? "chromium";
  return execFileSync(browser, [...flags, ...args], { encoding: "utf8", stdio: "pipe" });
}

function screenshot(html: string, image: string): void {
  const file = join(folder, "page.html");
  writeFileSync(file, html);
  const { href } = pathToFileURL(file);
  // The page gives its height as its title.
  const [, height] = /<title>(\d+)/.exec(chromium(`--window-size=${width},600`, "--dump-dom", href)) ?? [];
  chromium(`--window-size=${width},${height}`, "--force-device-scale-factor=2", `--screenshot=${resolve(image)}`, href);
  console.log(`Wrote ${image}`);
}

try {
  const [example] = await runDemo({ stdlib: process.argv[2] }, console.log);
  screenshot(commentPage(example), "docs/comment.png");
  screenshot(checkPage(example), "docs/check-run.png");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
