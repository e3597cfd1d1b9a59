import { bestLevel, doubtOfFit, type Fit, fitIf, Level } from "../conversions/levels.js";
import { qualifiersConvert } from "../conversions/qualifiers.js";
import { takesOnlyCopies } from "../conversions/unique-results.js";
import { hasInferredAttributes, parametersOf, thisQualifiersOf } from "../declarations/functions.js";
import { needsThis } from "../declarations/variables.js";
import { Flag } from "../model/flags.js";
import type { Meaning, Overload } from "../model/meanings.js";
import { type Failure, failure, type Truth, unknown } from "../model/problems.js";
import type { FunctionSymbol, Instance } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { type ArgumentMatch, type Call, matchArguments, type Regrade, receiverFit } from "./arguments.js";

/** An overload that accepts a call, or may. */
export interface Match extends ArgumentMatch {
  readonly overload: Overload;
  /** For a template, the function in its instance. Absent when even that is unknown. */
  readonly symbol: FunctionSymbol | undefined;
  /** How well the template arguments fit, which outranks `level`. */
  readonly templateLevel: number;
  readonly instances: readonly Instance[];
  /** The instance whose constraint is yet to be evaluated, which is costly and often not needed. */
  readonly constrained: Instance | undefined;
  /** A template instance that is no function, such as a struct. */
  readonly callee: Meaning | undefined;
}

export class Rejection implements Failure {
  readonly kind = "failure";

  constructor(
    readonly overload: Overload,
    private readonly cause: Failure,
    /** The eponymous function that was tried. */
    readonly offset?: number,
  ) {}

  get reason(): string {
    return this.cause.reason;
  }
}

export type Attempt = Match | Rejection;

const noInstances: readonly Instance[] = [];
const wrongReceiver = failure("the object's qualifiers do not allow it");

const mayBeIsolated = unknown("it depends on whether a constructor is pure");

/** A constructor builds an object of other qualifiers if its own convert, or if nothing else can refer to the object. */
function canBuild(symbol: FunctionSymbol, { qualifiers: wanted }: Type): Truth {
  const qualifiers = thisQualifiersOf(symbol);
  if (qualifiersConvert(qualifiers, wanted) || qualifiers & Flag.inout) return true;
  if (!(symbol.attributes.flags & Flag.pure)) return hasInferredAttributes(symbol) && mayBeIsolated;
  return takesOnlyCopies(symbol) || mayBeIsolated;
}

/** A constructor's qualifiers only admit it, and count again among equal matches. */
function thisFit(symbol: FunctionSymbol, { receiver }: Call): Fit {
  if (!receiver || !needsThis(symbol)) return Level.exact;
  return symbol.declaration.role === "constructor"
    ? fitIf(canBuild(symbol, receiver.type), Level.exact)
    : receiverFit(receiver.type, thisQualifiersOf(symbol));
}

export function attemptFunction(overload: Overload, symbol: FunctionSymbol, call: Call, regrade?: Regrade): Attempt {
  const { receiver } = call;
  const isInout = receiver && thisQualifiersOf(symbol) & Flag.inout;
  const inout = isInout ? receiver.type.qualifiers & ~Flag.shared : undefined;
  const match = matchArguments(parametersOf(symbol), call, { inout, regrade });
  if (match.kind === "failure") return new Rejection(overload, match, symbol.offset);
  const fit = thisFit(symbol, call);
  if (fit === Level.none) return new Rejection(overload, wrongReceiver, symbol.offset);
  const level = bestLevel(fit);
  const doubt = overload.doubt ?? match.doubt ?? doubtOfFit(fit);
  return {
    kind: "match",
    level: Math.min(level, match.level),
    instanceLevel: Math.min(level, match.instanceLevel),
    doubt,
    inout: match.inout,
    mayBeWorse: match.mayBeWorse,
    overload,
    symbol,
    templateLevel: Level.exact,
    instances: noInstances,
    constrained: undefined,
    callee: undefined,
  };
}
