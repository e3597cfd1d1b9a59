import type { ArgumentFit } from "../semantics/bindings.js";
import type { Rebinding } from "../verdict/rebinding.js";

const closeness: Readonly<Record<ArgumentFit["match"], number>> = { conversion: 0, qualifier: 1, exact: 2 };

function parameterOf({ parameter, isReference }: ArgumentFit): string {
  return `\`${isReference ? "ref " : ""}${parameter}\``;
}

function taking(fit: ArgumentFit): string {
  if (fit.match === "exact") return `takes it exactly, as ${parameterOf(fit)}`;
  return fit.match === "qualifier"
    ? `changes its qualifier, to ${parameterOf(fit)}`
    : `converts it to ${parameterOf(fit)}`;
}

/** Which argument made the new overload win, and how. Undefined if the two take them all alike. */
export function decidingArgument({ fits, formBefore }: Rebinding): string | undefined {
  const differing = fits?.winner.flatMap((now, position) => {
    const old = fits.loser[position];
    if (!old || parameterOf(old) === parameterOf(now)) return [];
    return [{ position, old, now, gain: closeness[now.match] - closeness[old.match] }];
  });
  const [best] = differing?.toSorted((a, b) => b.gain - a.gain) ?? [];
  if (!best || best.gain < 0) return undefined;
  const { position, old, now, gain } = best;
  const number = position + (formBefore === "ufcs" ? 0 : 1);
  const subject = `${number === 0 ? "The receiver" : `Argument ${number}`}, of type \`${now.argument}\`, decides:`;
  return gain > 0
    ? `${subject} the new overload ${taking(now)}, and the old one ${taking(old)}.`
    : `${subject} it fits both equally well, and ${parameterOf(now)} is more specialised than ${parameterOf(old)}.`;
}
