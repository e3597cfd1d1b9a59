import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { micromark } from "micromark";
import { gfm, gfmHtml } from "micromark-extension-gfm";
import type { DemoResult } from "./run-demo.js";

const markdownStyle = readFileSync(
  createRequire(import.meta.url).resolve("github-markdown-css/github-markdown-light.css"),
  "utf8",
);

const style = `
  body { margin: 12px; background: white; }
  .markdown-body { font-size: 14px; }
  .box { border: 1px solid #d1d9e0; border-radius: 6px; overflow: hidden; }
  .bar { background: #f6f8fa; border-bottom: 1px solid #d1d9e0; padding: 7px 16px; font-size: 12px; }
  .text { padding: 12px 16px 0; }
  .markdown-body .text h2 { margin-top: 0; }
  .text .box { margin-bottom: 16px; }
  .diff + .text { border-top: 1px solid #d1d9e0; }
  .diff div { font: 12px/20px monospace; white-space: pre; padding-left: 16px; }
  [data-sign="+"] { background: #dafbe1; }
  [data-sign="-"] { background: #ffebe9; }`;

function escapeHtml(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function render(markdown: string): string {
  return micromark(markdown, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });
}

/** The lines must already be HTML. */
function diff(lines: readonly string[]): string {
  const rows = lines.map((line) => `<div data-sign="${line.slice(0, 1)}">${line.slice(0, 1)} ${line.slice(1)}</div>`);
  return `<div class="diff">${rows.join("")}</div>`;
}

function page(bar: string, content: string): string {
  return `<!doctype html><meta charset="utf-8"><style>${markdownStyle}${style}</style>
<div class="markdown-body box"><div class="bar">${bar}</div>${content}</div>
<script>document.title = document.body.offsetHeight + 24;</script>`;
}

/** As GitHub lays out a review thread: the diff down to its line, then the comment, with its suggestion as a diff. */
export function commentPage({ changes, pull }: DemoResult): string {
  const [comment] = pull.reviewComments;
  const patch = changes.find(({ filename }) => filename === comment?.path)?.patch;
  if (!comment || !patch) throw new Error("The App posted no review comment");
  const [header = "", ...lines] = escapeHtml(patch).split("\n");
  const firstLine = Number(/\+(\d+)/.exec(header)?.[1]);
  const context = lines.filter((line) => !line.startsWith("-")).slice(0, comment.line - firstLine + 1);
  const body = render(comment.body).replace(
    /<pre><code class="language-suggestion">(.*?)\n<\/code><\/pre>/s,
    (_, text) => {
      const change = [`-${context.at(-1)?.slice(1)}`, ...text.split("\n").map((line: string) => `+${line}`)];
      return `<div class="box"><div class="bar">Suggested change</div>${diff(change)}</div>`;
    },
  );
  return page(comment.path, `${diff(context)}<div class="text"><p><b>${comment.user.login}</b></p>${body}</div>`);
}

export function checkPage({ runs: [run] }: DemoResult): string {
  if (!run) throw new Error("The App made no check run");
  return page(
    `${run.name}: ${run.conclusion}`,
    `<div class="text"><h2>${run.title}</h2>${render(run.summary ?? "")}</div>`,
  );
}
