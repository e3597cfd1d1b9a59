import { distance } from "fastest-levenshtein";

/** The valid name that the user most likely meant, whatever their case and separators. */
export function nearest(name: string, validNames: readonly string[]): string | undefined {
  const typed = fold(name);
  const cost = (valid: string): number => {
    const folded = fold(valid);
    return distance(typed, folded) / Math.max(typed.length, folded.length);
  };
  return validNames.toSorted((a, b) => cost(a) - cost(b))[0];
}

function fold(name: string): string {
  return name.slice(0, 100).normalize("NFKC").toLowerCase().replace(/[-_ ]/g, "");
}
