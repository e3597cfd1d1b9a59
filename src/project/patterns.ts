import { InputError } from "../errors.js";

const maxAlternatives = 1024;

/** `a{b,c}` as `ab` and `ac`. */
function expandBraces(pattern: string): string[] {
  const done: string[] = [];
  const pending = [pattern];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const group = /\{([^{}]*)\}/.exec(next);
    if (!group) done.push(next);
    else {
      const [before, after] = [next.slice(0, group.index), next.slice(group.index + group[0].length)];
      for (const choice of (group[1] ?? "").split(",")) pending.push(before + choice + after);
    }
    if (done.length + pending.length > maxAlternatives) {
      throw new InputError(`a file pattern has more than the limit of ${maxAlternatives} alternatives`);
    }
  }
  return done;
}

function matchesCharacter(token: string, character: string): boolean {
  if (token.length < 3) return token === "?" || token === character;
  return token[1] === "!" ? !token.slice(2, -1).includes(character) : token.slice(1, -1).includes(character);
}

/** Going back only to the last `*` keeps this quadratic at worst, which a regular expression would not be. */
function matchesTokens(characters: readonly string[], tokens: readonly string[]): boolean {
  let [next, star, resume] = [0, -1, 0];
  for (let at = 0; at < characters.length; ) {
    const token = tokens[next];
    if (token === "*") [star, resume] = [++next, at];
    else if (token !== undefined && matchesCharacter(token, characters[at] ?? "")) [next, at] = [next + 1, at + 1];
    else if (star < 0) return false;
    else [next, at] = [star, ++resume];
  }
  return tokens.slice(next).every((token) => token === "*");
}

/** The folder that holds all that a pattern can match; a plain path as it is. */
export function literalPart(pattern: string): string {
  const wildcard = pattern.search(/[*?[]|(?<!\$)\{/);
  return wildcard < 0 ? pattern : pattern.slice(0, pattern.lastIndexOf("/", wildcard) + 1);
}

/**
 * A recipe's path with the package's own folder filled in; undefined if it has another variable. The environment is
 * the analyser's, not the project's, so nothing is ever taken from it.
 */
export function withoutVariables(path: string): string | undefined {
  const text = path.replace(/^\$(?:(?:ROOT_)?PACKAGE_DIR\b|\{(?:ROOT_)?PACKAGE_DIR\})[\\/]?/, "./");
  return /\$[\w{]/.test(text.replaceAll("$$", "")) ? undefined : text.replaceAll("$$", () => "$");
}

/** A test for one of dub's file patterns. Unlike in a shell, `*` crosses folders and `[a-z]` is no range. */
export function patternMatcher(pattern: string): (path: string) => boolean {
  const tests = expandBraces(pattern).map((alternative): ((path: string) => boolean) => {
    const literal = alternative.search(/[*?[]/);
    if (literal < 0) return (path) => path === alternative;
    const prefix = alternative.slice(0, literal);
    const tokens = alternative.slice(literal).match(/\[[^\]]{1,256}\]|./gsu) ?? [];
    return (path) => path.startsWith(prefix) && matchesTokens([...path.slice(literal)], tokens);
  });
  return (path) => tests.some((test) => test(path));
}
