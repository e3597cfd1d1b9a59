import type { UpgradeEntry } from "../findings/report.js";

export function describeUpgrade({ name, from, to }: UpgradeEntry): string {
  if (from === null) return `\`${name}\` to \`${to}\``;
  return to === null ? `\`${name}\` at \`${from}\` is dropped` : `\`${name}\` from \`${from}\` to \`${to}\``;
}

export const nothingToUpgrade = "Nothing to upgrade: both sides have the same versions.";
