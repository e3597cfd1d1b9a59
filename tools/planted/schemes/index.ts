import type { CallRule } from "../plant.js";
import { betterOverloadSchemes } from "./better-overload.js";
import { innerDeclarationSchemes } from "./inner-declaration.js";
import { localImportSchemes, selectiveImport } from "./local-import.js";
import { memberOverUfcsSchemes } from "./member-over-ufcs.js";
import type { Scheme } from "./scheme.js";

export const schemesByRule: Readonly<Record<CallRule, readonly Scheme[]>> = {
  "local-import": localImportSchemes,
  "inner-declaration": innerDeclarationSchemes,
  "member-over-ufcs": memberOverUfcsSchemes,
  "better-overload": betterOverloadSchemes,
  uncovered: [...localImportSchemes, ...innerDeclarationSchemes, ...memberOverUfcsSchemes, ...betterOverloadSchemes],
  "local-import-hazard": localImportSchemes.map((it) => (it === selectiveImport ? { ...it, aim: "near miss" } : it)),
};

export function isReportable(rule: CallRule, scheme: Scheme): boolean {
  return rule !== "local-import-hazard" || scheme.name !== selectiveImport.name;
}
