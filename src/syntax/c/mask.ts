import type { CToken } from "./tokens.js";

/** What tree-sitter is given in place of a declaration, as for D, and for each word the tokens that it stands for. */
export interface MaskedDeclaration {
  readonly text: string;
  readonly meanings: readonly (readonly CToken[])[];
}

const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const typeWords = words("void char short int long float double signed __signed__ unsigned _Bool _Complex");
const kept = words("struct union enum typedef const");
/** None of these changes a type or a name as D sees it. */
const dropped =
  words(`extern static auto register inline __inline __inline__ __forceinline volatile __volatile__ restrict
  __restrict __restrict__ _Noreturn _Thread_local __thread __extension__ __cdecl`);
const droppedWithArguments = words("__attribute__ __declspec _Alignas asm __asm __asm__");
const changesType = /^_*(?:mode|vector_size)_*$/;

/** The index of the first token from `from` on that is one of `ends` outside brackets, or closes a bracket around. */
function endOfRun(tokens: readonly CToken[], from: number, ends: string): number {
  let depth = 0;
  for (let at = from; at < tokens.length; at++) {
    const text = tokens[at]?.kind === "punctuator" ? (tokens[at]?.text ?? "") : "none";
    if (depth === 0 && text.length === 1 && `${ends})]}`.includes(text)) return at;
    depth += Number(/^[([{]$/.test(text)) - Number(/^[)\]}]$/.test(text));
  }
  return tokens.length;
}

/** Every expression becomes `0`, every name `a`, and the words of a basic type one `int`. */
export function maskDeclaration(tokens: readonly CToken[]): MaskedDeclaration | undefined {
  const masked: string[] = [];
  const meanings: CToken[][] = [];
  const emit = (word: string, meaning: CToken[]): void => {
    masked.push(word);
    meanings.push(meaning);
  };
  for (let at = 0, token = tokens[0]; token; token = tokens[++at]) {
    const { kind, text } = token;
    if (kind !== "word" && kind !== "punctuator") return undefined;
    if (droppedWithArguments.has(text) && tokens[at + 1]?.text === "(") {
      const close = endOfRun(tokens, at + 2, "");
      if (tokens.slice(at, close).some((it) => changesType.test(it.text))) return undefined;
      at = close;
    } else if (typeWords.has(text)) {
      const before = masked.findLastIndex((word) => word !== "const");
      if (masked[before] === "int") meanings[before]?.push(token);
      else emit("int", [token]);
    } else if (kind === "word") {
      if (!dropped.has(text)) emit(kept.has(text) ? text : "a", [token]);
    } else if (text === "{}") {
      for (const brace of text) emit(brace, [token]);
    } else {
      emit(text, [token]);
      // After `enum E`, a colon gives the base type.
      const opensValue = text === "=" || text === "[" || (text === ":" && !masked.slice(-3).includes("enum"));
      const end = opensValue ? endOfRun(tokens, at + 1, text === "[" ? "" : ",;") : at + 1;
      if (end > at + 1) emit("0", tokens.slice(at + 1, end));
      at = end - 1;
    }
  }
  return tokens.some(({ kind }) => kind === "directive") ? undefined : { text: masked.join("\n"), meanings };
}
