import type { ArgumentFit, CallDetails, Target } from "../bindings.js";
import { Level } from "../conversions/levels.js";
import { parametersOf } from "../declarations/functions.js";
import { currentWorld, inWorld } from "../engine/world.js";
import { Flag } from "../model/flags.js";
import { knownConstant, type Meaning } from "../model/meanings.js";
import { constantText, meaningName, typeName } from "../model/names.js";
import { isProblem } from "../model/problems.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { type Call, matchArguments } from "../overloads/arguments.js";
import { attemptsOf } from "../overloads/choose.js";
import type { Use } from "./recorder.js";
import { sameTarget, targetOf } from "./targets.js";

function operandOf(meaning: Meaning): CallDetails["operands"][number] {
  if (meaning.kind !== "value") return { isLvalue: false, constant: undefined };
  const constant = knownConstant(meaning);
  const range = meaning.range && Object.values(meaning.range).join("..");
  return { isLvalue: meaning.lvalue, constant: constant === undefined ? range : constantText(constant) };
}

/** An overload is only as good as its worst argument, so each is matched again on its own. */
function argumentFits(symbol: FunctionSymbol, call: Call): ArgumentFit[] | undefined {
  const { parameters, variadic } = parametersOf(symbol);
  if (variadic || call.arguments.some(({ name }) => name !== undefined)) return undefined;
  const fits = call.arguments.flatMap(({ value }, position): ArgumentFit[] => {
    const parameter = parameters[position];
    if (!parameter || isProblem(parameter.type) || value.kind !== "value") return [];
    const match = matchArguments({ parameters: [parameter], variadic }, { arguments: [{ value }] });
    if (match.kind === "failure" || match.doubt) return [];
    return [
      {
        argument: typeName(value.type, "plain"),
        parameter: typeName(parameter.type, "plain"),
        isReference: (parameter.flags & (Flag.ref | Flag.out)) !== 0,
        match: match.level === Level.exact ? "exact" : match.level === Level.const ? "qualifier" : "conversion",
      },
    ];
  });
  return fits.length === call.arguments.length ? fits : undefined;
}

export function callDetailsOf({ reference, applied, implied }: Use, operands: readonly Meaning[]): CallDetails {
  const { result, call, choice } = applied;
  const world = currentWorld();
  return {
    templateArguments: ((!implied && reference.templateArguments) || []).map((it) => meaningName(it, "qualified")),
    operands: (implied?.operands ?? [...(reference.holder ? [reference.holder] : []), ...operands]).map(operandOf),
    objectType: call?.receiver && typeName(call.receiver.type, "qualified"),
    isAddress: applied.address !== undefined,
    resultType: result.kind === "value" && !result.type.vague ? typeName(result.type, "qualified") : undefined,
    fitsOf: (target: Target) =>
      inWorld(world, (): ArgumentFit[] | undefined => {
        const symbols =
          choice && attemptsOf(choice).flatMap((it) => (it.kind === "match" && it.symbol ? [it.symbol] : []));
        const symbol = symbols?.find((it) => sameTarget(targetOf(it), target));
        return symbol && call && argumentFits(symbol, call);
      }),
  };
}
