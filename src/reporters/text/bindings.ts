import type { Bindings } from "../../analysis/list-bindings.js";
import type { Binding } from "../../analysis/site-binding.js";
import { printable } from "../printable.js";
import { count, place } from "../wording.js";
import { notAnalysedLines, noteLines, paragraphs } from "./report.js";
import { type Paint, painter, type TextOptions } from "./style.js";

/** One line for each call, which starts as a compiler's message does, so that editors and `grep` can use it. */
export function bindingsText({ sites, notAnalysed, notes }: Bindings, options: TextOptions): string {
  const paint = painter(options);
  const resolved = sites.filter(({ status }) => status === "resolved").length;
  const totals = `${count(sites.length, "call")}, ${sites.length - resolved} undecided.`;
  return paragraphs([
    sites.map((site) => bindingLine(site, paint)),
    notAnalysedLines(notAnalysed, paint),
    noteLines(notes, paint),
    [paint("strong", totals)],
  ]);
}

function bindingLine(site: Binding, paint: Paint): string {
  const start = `${printable(place(site))}: ${paint("strong", site.name)} ->`;
  const targets = printable(
    site.targets.map((target) => (target.builtIn ? target.symbol : `${target.symbol} (${place(target)})`)).join(", "),
  );
  if (site.status === "resolved") return `${start} ${targets}`;
  const candidates = targets === "" ? "" : `; candidates: ${targets}${site.open ? ", and perhaps others" : ""}`;
  return `${start} ${paint("possible", "undecided:")} ${printable(site.reason ?? "")}${candidates}`;
}
