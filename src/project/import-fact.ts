import { type ImportSummary, summariseImports } from "../syntax/summary/imports.js";
import type { Fact } from "./fact-table.js";

export const importFact: Fact<ImportSummary> = { name: "imports 5", of: (file) => summariseImports(file.text() ?? "") };
