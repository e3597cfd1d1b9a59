import type { Declaration, Span } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { SpanSet } from "../syntax/span-set.js";
import type { MixedInCode, Omission } from "./reach.js";

/**
 * A declaration that a site can mean. Aliases are already followed. What the language does by itself is a target too:
 * its kind is `builtin`, its symbol `<built-in>`, and its place the site's.
 */
export interface Target {
  /** Qualified, without template arguments; a constructor ends in `.this`. */
  readonly symbol: string;
  readonly kind:
    | "function"
    | "constructor"
    | "variable"
    | "parameter"
    | "constant"
    | "type"
    | "template"
    | "module"
    | "builtin";
  readonly file: SourceFile;
  /** Of the declared name; for a declaration made by a string mixin, of the mixin. */
  readonly offset: number;
  /** Absent for parameters, enum members, modules and the products of string mixins. */
  readonly declaration: Declaration | undefined;
  /** What it is declared in. */
  readonly container: "module" | "aggregate" | "template" | "function";
  /** Whether it is a field or a method that is not static. */
  readonly needsObject: boolean;
  /** For a function with C's linkage, the name by which the linker joins its declarations. */
  readonly linkerName?: string | undefined;
  /** The methods of base classes and interfaces that it overrides, nearest first, whether or not it says `override`. */
  overridden(): readonly Target[];
}

/** One line of source that brings a declaration within a site's reach. */
export interface Hop {
  readonly kind: "import" | "selective-import" | "alias" | "mixin" | "base-class" | "alias-this" | "with";
  readonly file: SourceFile;
  /** For a selective import, the name in its list. */
  readonly span: Span;
}

export interface Candidate {
  readonly target: Target;
  /** From the site outwards. Empty when it is declared in the searched scope itself. */
  readonly route: readonly Hop[];
  /**
   * `hidden`: an earlier step had the name. `invisible`: it is private to others. `mismatch`: the arguments do not
   * fit. `worse`: another fits better. `tied`: it is one side of an ambiguity.
   */
  readonly verdict: "chosen" | "hidden" | "invisible" | "mismatch" | "worse" | "tied" | "unknown";
  /** Whether it would take the site if it were the only candidate; undefined when that is unknown. */
  readonly viable: boolean | undefined;
  readonly reason: string;
}

export interface SearchStep {
  /** D tries a receiver's members, then the declarations of all enclosing scopes, then their imports. */
  readonly phase: "members" | "opDispatch" | "alias-this" | "declarations" | "imports";
  readonly scope: "function" | "with" | "aggregate" | "template" | "module";
  /** Such as `function app.report`. */
  readonly description: string;
  readonly candidates: readonly Candidate[];
}

/** Something that the front end could not evaluate. */
export interface Doubt {
  /** Such as `module vibe.core was not found`. */
  readonly reason: string;
  /** Set when the cause is an import that was not found. */
  readonly missingModule?: string | undefined;
}

/** How one argument meets its parameter. The types are spelled without their modules. */
export interface ArgumentFit {
  readonly argument: string;
  readonly parameter: string;
  readonly isReference: boolean;
  readonly match: "exact" | "qualifier" | "conversion";
}

/** What a choice among overloads depends on beyond the types of the operands, and what it yields. */
export interface CallDetails {
  /** Those that are written. */
  readonly templateArguments: readonly string[];
  /** The receiver, if there is one, then the arguments. `constant` is the value, or the range of values, if known. */
  readonly operands: readonly { readonly isLvalue: boolean; readonly constant: string | undefined }[];
  /** Of the object that a method is called on or a constructor builds, whether or not the site spells it. */
  readonly objectType: string | undefined;
  /** Whether the function is not called, but has its address taken. */
  readonly isAddress: boolean;
  readonly resultType: string | undefined;
  /** For an overload that surely accepts the call, each argument's fit. In a UFCS call the receiver is the first. */
  fitsOf(target: Target): readonly ArgumentFit[] | undefined;
}

/** What a site means in one template instance or loop iteration, or outside any. */
export interface Resolution {
  /** Names the instance, equal in base and head when its arguments read the same. Empty outside templates. */
  readonly instance: string;
  /** `failed`: the compiler would reject it. `builtin`: no declaration serves it, as with `length` or a plain `==`. */
  readonly status: "resolved" | "undecided" | "failed" | "builtin";
  /** One when resolved or built in; the candidates left when undecided; those that tie or do not fit when failed. */
  readonly targets: readonly Target[];
  /** Whether an undecided site may mean something that is not among its targets. */
  readonly open: boolean;
  readonly failure: "undefined" | "ambiguous" | "mismatch" | undefined;
  readonly doubt: Doubt | undefined;
  /** `qualified`: after a module, package, type or template instance, or with a leading dot. `operator`: implied. */
  readonly form: "plain" | "qualified" | "member" | "ufcs" | "operator";
  /** The target serves a field or an element, and a member that the compiler generates calls it. */
  readonly isGenerated: boolean;
  /** As D spells them, with qualified names; undefined where unknown. An operation's are its operands as written. */
  receiverType(): string | undefined;
  argumentTypes(): readonly (string | undefined)[];
  details(): CallDetails;
  /** Whether it is inside `is`, `__traits(compiles)` or a constraint, where a failure stops no build. */
  isProbe(): boolean;
  /** Every scope in the compiler's order, going on past the winner to all that it hides and to an operation's other ways. */
  search(): readonly SearchStep[];
}

/** What the language does at an implied site, whichever function serves it. The comments give the site's token. */
export type Operation =
  /** The operator. */
  | "unary"
  | "binary"
  | "equality"
  | "ordering"
  | "assignment"
  /** The opening bracket, also in `a[i] += b` and `-a[i]`; or `foreach`, which slices a container to get its range. */
  | "index"
  /** The first token of `i .. j` in brackets, where `opSlice` makes an argument for `opIndex`. */
  | "interval"
  /** The `$`. */
  | "dollar"
  /** The keyword. A range's `foreach` has a site for its `front`, and one each for `empty` and `popFront`. */
  | "cast"
  | "foreach"
  /** The variable of `T v = a`; else the start of a call that names no function, as in `typeof(b)(a)` or `f()(a)`. */
  | "construction"
  | "call"
  /** The last name or the operator of the expression that is tested, copied or moved, or converted by `alias this`. */
  | "condition"
  | "copy"
  | "conversion"
  /** The name of a library's function, whose default argument makes a call of its own at each of its callers. */
  | "default";

/**
 * A place where the compiler chooses a declaration: a name, or an operation on a struct or a class. A call whose target
 * is a type is that type's built-in construction, such as a struct literal.
 */
export interface Site {
  readonly file: SourceFile;
  /** The start of a token: the name, the type's name in `T(a)`, an operation's token, or the `mixin` that compiles it. */
  readonly offset: number;
  /** As written. For an operation, the method that serves it, or the usual one if none does, such as `opBinary`. */
  readonly name: string;
  /** Set when the site is implied. */
  readonly operation: Operation | undefined;
  /** Tells apart the sites of one token. Sites of base and head are the same if their tokens and keys are. */
  readonly key: string;
  /** Names the answers that it rests on. Sites of two builds or sides with one basis mean the same. */
  readonly basis: string;
  /** False if it has surely read nothing that the change altered, in any instance. */
  readonly isAltered: boolean;
  /** The whole use: receiver, name, template arguments and arguments. */
  readonly span: Span;
  /** Whether it calls something, with or without parentheses, or takes its address. Other sites name variables, constants and types. */
  readonly isCall: boolean;
  /** Whether it is in mixed-in text. It stands in the literal that spells it, if the `mixin` has one. */
  readonly isInMixin: boolean;
  /** The qualified name of the enclosing function, aggregate or module. */
  readonly enclosing: string;
  /** Whether it is in a branch of a template that none of the program's instances compiles. */
  readonly unreached: boolean;
  /** Never empty. A site in a template that has no instance gets one, made with unknown arguments. */
  readonly resolutions: readonly Resolution[];
  /** In a template, what it means with unknown arguments. */
  generic(): Resolution | undefined;
}

/** The sites wanted in one file. Code that the configuration leaves out has none. */
export interface Selection {
  readonly file: SourceFile;
  /** Only sites with these names; all when absent. `this` selects constructor calls, `opBinary` those operators. */
  readonly names?: ReadonlySet<string>;
  /** Only sites whose offset is in one of these. */
  readonly spans?: readonly Span[];
}

/** A method that has the signature of a base class's virtual method without saying `override`. */
export interface UndeclaredOverride {
  readonly method: Target;
  readonly base: Target;
  /** It has another signature, and hides the virtual method in a way that the compiler rejects. */
  readonly hides: boolean;
}

/** A function of ours that a library's instance calls. */
export interface Hook {
  readonly target: Target;
  /** The library's functions, from the one that we call to the one that calls the hook. */
  readonly way: readonly Target[];
  /** False if every way passes a condition that could not be evaluated. */
  readonly isSure: boolean;
}

/** Our call of a library's template, in one of our own instances or outside any. */
export interface LibraryCall
  extends Pick<Site, "file" | "offset" | "key" | "name" | "operation" | "span" | "isCall" | "enclosing"> {
  resolution(): Resolution;
  /** Undefined if the budget ran out first, the way in has no end, or its source is missing. */
  hooks(): readonly Hook[] | undefined;
  /** False if neither the call nor the library's code behind it has read anything that the change altered. */
  isAltered(): boolean;
}

/** By their offsets. */
export type Tokens = ReadonlyMap<SourceFile, ReadonlySet<number>>;

/** What a binder has resolved of its reach. */
export interface Survey {
  /** The same object in two builds if they agree on all that was read. */
  readonly basis: object;
  /** The code that has read something altered, in some instance. */
  readonly altered: ReadonlyMap<SourceFile, SpanSet>;
  /** The code that has not, in some instance with known arguments. */
  readonly unaltered: ReadonlyMap<SourceFile, SpanSet>;
  readonly omissions: readonly Omission[];
  /** All, or those at some tokens. */
  sites(tokens?: Tokens): Site[];
  /** The tokens of the sites that may have read something altered. */
  alteredTokens(): Tokens;
  /** Those whose instance the change may affect. */
  libraryCalls(): LibraryCall[];
}

/** The front end's whole interface, for one environment and one reach. */
export interface Binder {
  /** In file and offset order. Templates are resolved for the instances that the reach makes. */
  sites(selections: readonly Selection[]): Promise<readonly Site[]>;
  /** Resolves the reach, as far as the budget goes. */
  survey(): Survey;
  undeclaredOverrides(selection: Selection): readonly UndeclaredOverride[];
  /** For a mixin among declarations, outside any template. */
  mixedInCode(file: SourceFile, mixin: Span): MixedInCode;
}
