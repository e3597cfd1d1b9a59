import { distance } from "fastest-levenshtein";

/** Other tools' words for our keys and values, where the nearest spelling would point at the wrong one. */
const synonyms: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(false|no|none|off|never|ignore|disabled?)$/, ["off", "never", "false"]],
  [/^(yes|on)$/, ["true"]],
  [/^(osx|darwin)$/, ["macos"]],
  [/^(info|note)$/, ["notice"]],
  [/^(exclude|skip|pathsignore)/, ["ignore"]],
  [/^(checks|lints|severit)/, ["rules"]],
  [/^(os|targets?)$/, ["platforms"]],
];

/** The valid name that the user most likely meant, whatever their case and separators. */
export function nearest(name: string, validNames: readonly string[]): string | undefined {
  const typed = fold(name);
  const sameMeaning = synonyms.find(([pattern]) => pattern.test(typed))?.[1];
  const cost = (valid: string): number => {
    const folded = fold(valid);
    return distance(typed, folded) / Math.max(typed.length, folded.length);
  };
  return (
    validNames.find((valid) => sameMeaning?.includes(valid)) ?? validNames.toSorted((a, b) => cost(a) - cost(b))[0]
  );
}

function fold(name: string): string {
  return name.slice(0, 100).normalize("NFKC").toLowerCase().replace(/[-_ ]/g, "");
}
