import type { Place } from "../diff/pairing/offset-map.js";
import { lineAt, textOf } from "../diff/text.js";
import type { DeclarationLocation, SiteLocation } from "../findings/report.js";
import type { Project } from "../project/project.js";
import type { Target } from "../semantics/bindings.js";
import { signatureOf } from "../syntax/signature.js";
import type { Rebinding } from "../verdict/rebinding.js";

export function siteLocation({ file, offset, name, operation }: Rebinding["site"]): SiteLocation {
  return {
    path: file.path,
    ...file.position(offset),
    name,
    ...(operation && { operation }),
    source: textOf(lineAt(file, offset)),
  };
}

export function builtInLocation({ file, offset }: Place): DeclarationLocation {
  const { line } = file.position(offset);
  return { symbol: "<built-in>", path: file.path, line, signature: "the built-in operation", builtIn: true };
}

export function declarationLocation(
  { symbol, kind, file, offset, declaration }: Target,
  project: Project,
): DeclarationLocation {
  const { line } = file.position(offset);
  const signature = declaration
    ? signatureOf(declaration)
    : `${kind} ${kind === "module" ? symbol : symbol.split(".").at(-1)}`;
  const url = project.urlOf(file, line);
  return { symbol, path: file.path, line, signature, ...(url && { url }) };
}
