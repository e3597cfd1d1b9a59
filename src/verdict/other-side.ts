import { entryAt, lineageOf } from "../diff/outline.js";
import { targetSignature } from "../diff/pairing/targets.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Spot } from "../diff/text.js";
import type { Target } from "../semantics/bindings.js";
import { signatureOf } from "../syntax/signature.js";

/** Whether the other side declares it: with the same signature, with another, or not at all. */
export function onOtherSide(diff: SourceDiff, side: Spot["side"], target: Target): "same" | "edited" | "absent" {
  const place = diff.counterpart({ side, file: target.file, offset: target.offset });
  if (!place) return "absent";
  const declaration =
    diff.isChanged(target.file) && target.declaration && entryAt(place.file, place.offset)?.declaration;
  return declaration && signatureOf(declaration) !== targetSignature(target) ? "edited" : "same";
}

/** A member that comes or goes with its whole type, as when a field is added, replaces nothing, and nor does an override. */
export function isNewToOldType(diff: SourceDiff, side: Spot["side"], target: Target): boolean {
  const entry = entryAt(target.file, target.offset);
  const type = entry && lineageOf(entry).find(({ declaration }) => declaration.kind === "aggregate");
  const offset = type && "nameStart" in type.declaration ? type.declaration.nameStart : undefined;
  const isOldType = offset === undefined || diff.counterpart({ side, file: target.file, offset }) !== undefined;
  return isOldType && target.overridden().length === 0 && onOtherSide(diff, side, target) !== "same";
}
