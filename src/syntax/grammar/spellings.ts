import { basicTypeNames } from "../ast/index.js";
import { afterAttribute } from "../phrases/attribute-tokens.js";
import {
  afterStorage,
  constants,
  declaresEnum,
  endsOperand,
  indexesInstance,
  opensQualifiedCallee,
  pointsBeforeArray,
  qualifiers,
} from "../phrases/roles.js";
import type { Phrase } from "../phrases/split.js";
import { braces, type TokenList } from "../phrases/token-list.js";

// Every way in which the grammar is shown something other than what was written.

/** A token, and what the words before it have established. */
export interface Place {
  readonly phrase: Phrase;
  readonly list: TokenList;
  readonly at: number;
  readonly inFunction: boolean;
  readonly startsStatement: boolean;
  /** The keyword that began the innermost statement or `enum` declaration, if one did. */
  readonly opener: string;
  /** The token is inside parentheses or square brackets. */
  readonly isBracketed: boolean;
}

/** Words that together stand for `count` tokens, after any `inserted` ones that stand for none. */
export interface Spelling {
  readonly count: number;
  readonly words: readonly string[];
  readonly inserted?: readonly string[];
}

type Rule = (place: Place) => Spelling | undefined;

function spell(count: number, ...words: readonly string[]): Spelling {
  return { count, words };
}

function withArguments({ list, at }: Place, ...words: readonly string[]): Spelling {
  return { count: list.afterArguments(at) - at, words };
}

const name = spell(1, "a");
const literal = spell(1, "0");
const prefix = spell(1, "+");
const nothing = spell(1);
const loopHead = ["while", "(", "0", ")"];
const infixOperators = "% | ^ << >> >>> ^^ < <= > >= != && || += -= *= /= %= &= |= ^= ~= <<= >>= >>>= ^^=".split(" ");

/** Tokens that play the same part wherever they stand. The lowering restores precedence. */
const standIns = new Map<string, Spelling>([
  ...[...basicTypeNames, "super"].map((text) => [text, name] as const),
  ...constants.map((text) => [text, literal] as const),
  ...infixOperators.map((text) => [text, spell(1, "/")] as const),
  ...["-", "&", "~"].map((text) => [text, prefix] as const),
  ...[...qualifiers, "enum"].map((text) => [text, spell(1, "const")] as const),
  // Unlike these two, `while` may declare a variable.
  ...["switch", "with"].map((text) => [text, spell(1, "while")] as const),
  ["--", spell(1, "++")],
  ["function", spell(1, "delegate")],
  ["foreach_reverse", spell(1, "foreach")],
  ["union", spell(1, "struct")],
  ["interface", spell(1, "class")],
]);

function startsDeclaration({ list, at, phrase }: Place): boolean {
  if (phrase.context !== "declarations") return false;
  return at === phrase.from || list.text(at - 1) === "else" || list.closesStatementHead(at - 1);
}

/** The grammar lets no attribute but a pragma precede `static foreach`, `static assert` or `version =`. */
function beforeBareDeclaration({ list, at, phrase }: Place): Spelling | undefined {
  let to = at;
  for (let next = afterStorage(list, to); next > to && next < phrase.to; next = afterStorage(list, to)) to = next;
  const isBare = list.text(to) === "static" || (/^(version|debug)$/.test(list.text(to)) && list.text(to + 1) === "=");
  return to > at && isBare ? spell(to - at, "pragma", "(", "a", ")") : undefined;
}

/** A whole run of attributes is spelled as one. */
function attributes({ list, at, phrase, inFunction }: Place): Spelling | undefined {
  let to = at;
  let onlyPragmas = true;
  for (let next = afterAttribute(list, to); next > to && to < phrase.to; next = afterAttribute(list, to)) {
    onlyPragmas &&= list.text(to) === "pragma";
    to = next;
  }
  if (to === at) return undefined;
  if (onlyPragmas && inFunction) return spell(to - at, ...loopHead);
  return onlyPragmas || list.text(to) === "static" ? spell(to - at, "pragma", "(", "a", ")") : spell(to - at, "@", "a");
}

/** Whether the `this` or `new` at `at` names a member that is being declared. */
export function namesSpecialMember({ list, context }: Phrase, at: number): boolean {
  return context === "declarations" && list.text(at + 1) === "(";
}

/** Whether `this` is syntax, as in a constructor, `alias a this` or `(this T)`, rather than a value. */
function isSpecialThis({ list, at, phrase }: Place): boolean {
  const [previous, next] = [list.text(at - 1), list.text(at + 1)];
  return (
    namesSpecialMember(phrase, at) ||
    (list.text(at - 2) === "this" && next === ")" && namesSpecialMember(phrase, at - 2)) ||
    (list.text(at - 2) === "alias" && next === ";") ||
    (previous === "alias" && next === "=") ||
    (list.kind(at + 1) === "identifier" && list.text(at + 2) !== ";")
  );
}

function castOfQualifiers(place: Place): Spelling | undefined {
  const { list, at } = place;
  let close = at + 2;
  while (qualifiers.has(list.text(close))) close++;
  return close === list.partner(at + 1) ? withArguments(place, "cast", "(", ")") : undefined;
}

const condition: Rule = (place) =>
  place.list.text(place.at + 1) === "="
    ? undefined
    : withArguments(place, place.inFunction ? "if" : "version", "(", "0", ")");

/** For tokens whose neighbours decide. One that gives nothing leaves the token to its stand-in, or as it is. */
const rules = new Map<string, Rule>(
  Object.entries<Rule>({
    [braces]: ({ opener, isBracketed }) =>
      opener === "enum" && !isBracketed ? spell(1, "{", "a", "}") : spell(1, "{", "}"),
    ":": ({ phrase, at }) => (phrase.endsInLabel && at === phrase.to - 1 ? spell(1, "{", "}") : undefined),
    "!": ({ list, at, phrase }) => {
      if (at === phrase.from || !endsOperand(list, at - 1)) return prefix;
      return list.text(at + 1) === "is" || list.text(at + 1) === "in" ? spell(2, "/") : undefined;
    },
    "*": ({ list, at }) => (pointsBeforeArray(list, at) ? spell(1, "delegate", "(", ")") : undefined),
    ",": ({ list, at, opener, isBracketed }) => {
      if (opener === "case" && list.text(at + 1) === ":") return nothing;
      return opener === "return" && !isBracketed ? spell(1, "/") : undefined;
    },
    // The grammar ends `do ... while (a)` before its semicolon, which would then part it from an `else`.
    ";": ({ list, at, phrase }) => (at + 1 < phrase.to && list.headOf(at - 1) === "while" ? nothing : undefined),
    "(": ({ list, at }) => (opensQualifiedCallee(list, at) ? spell(2, "const", "(") : undefined),
    "[": ({ list, at }) => (indexesInstance(list, at) ? { ...spell(1, "["), inserted: [".", "a"] } : undefined),
    "=>": ({ list, at }) =>
      /^(ref|delegate|function)$/.test(list.text(at - 1)) ? { ...spell(1, "=>"), inserted: ["(", ")"] } : undefined,
    "~": ({ list, at, phrase }) =>
      list.text(at + 1) === "this" && namesSpecialMember(phrase, at + 1) ? spell(1, "~") : undefined,
    "@": attributes,
    __rvalue: (place) => (place.list.text(place.at + 1) === "(" ? spell(1, "typeid") : attributes(place)),
    auto: ({ list, at }) => (list.text(at + 1) === "[" ? name : undefined),
    body: ({ list, at }) => {
      const previous = list.text(at - 1);
      const followsSignature =
        endsOperand(list, at - 1) || previous === ")" || (previous !== "enum" && afterStorage(list, at - 1) === at);
      return followsSignature && list.text(at + 1) === braces ? spell(1, "do") : undefined;
    },
    cast: castOfQualifiers,
    debug: condition,
    delete: ({ list, at }) => (list.kind(at + 1) === "identifier" || list.text(at + 1) === "this" ? prefix : undefined),
    enum: ({ list, at }) => (declaresEnum(list, at) ? spell(1, "enum") : undefined),
    final: () => spell(2, "while"),
    mixin: ({ list, at }) => (list.text(at + 2) === "=" ? spell(3, "mixin") : undefined),
    new: (place) =>
      namesSpecialMember(place.phrase, place.at) && place.list.text(place.at + 2) === ")"
        ? name
        : withArguments(place, "new"),
    ref: ({ list, at }) => {
      if (list.text(at - 2) === "cast") return nothing;
      return list.text(at + 1) !== "(" && /^(return|scope)$/.test(list.text(at - 1)) ? spell(1, "scope") : undefined;
    },
    scope: (place) =>
      place.startsStatement && place.list.text(place.at + 1) === "(" ? withArguments(place, ...loopHead) : undefined,
    static: ({ list, at, inFunction }) => {
      const next = list.text(at + 1);
      return inFunction && next !== "assert" ? spell(2, next === "if" ? next : "foreach") : undefined;
    },
    synchronized: ({ list, at, startsStatement }) => {
      if (!startsStatement) return undefined;
      return list.text(at + 1) === "(" ? spell(1, "while") : spell(1, ...loopHead);
    },
    this: (place) => (isSpecialThis(place) ? undefined : name),
    version: condition,
  }),
);

/** The year in `module a.b 2024;`. */
function isEdition({ list, at }: Place): boolean {
  let before = at - 1;
  if (list.text(at + 1) !== ";" || list.kind(before) !== "identifier") return false;
  while (list.text(before - 1) === ".") before -= 2;
  return list.text(before - 1) === "module";
}

/** Gives nothing for a token that is shown as it is. */
export function spellingAt(place: Place): Spelling | undefined {
  const { kind, text } = place.list.at(place.at);
  if (kind === "identifier") return rules.get(text)?.(place) ?? name;
  if (kind === "integer" && isEdition(place)) return nothing;
  if (kind !== "keyword" && kind !== "punctuation") return literal;
  const leading = startsDeclaration(place) ? beforeBareDeclaration(place) : undefined;
  return (
    leading ?? (kind === "keyword" ? attributes(place) : undefined) ?? rules.get(text)?.(place) ?? standIns.get(text)
  );
}
