import { parameterScope } from "../../bodies/parameter-scope.js";
import { parametersOf } from "../../declarations/functions.js";
import { isNested } from "../../declarations/type-facts.js";
import { isBitField, needsThis } from "../../declarations/variables.js";
import { evaluateValue } from "../../expressions/evaluate.js";
import { evaluateTemplateArguments } from "../../expressions/template-arguments.js";
import { meaningOfSymbol } from "../../lookup/symbol-meanings.js";
import { contextIn } from "../../model/context.js";
import { Flag } from "../../model/flags.js";
import { merged } from "../../model/lists.js";
import { lvalue, type Meaning, rvalue, sequence, stringValue, truthValue } from "../../model/meanings.js";
import { qualifiedName, typeName } from "../../model/names.js";
import { dependent, failure, isProblem, unknown } from "../../model/problems.js";
import { enclosingFunction, isInstantiated, memberOf, type Scope } from "../../model/scope.js";
import type { DSymbol, FunctionSymbol } from "../../model/symbols.js";
import { basic, intType } from "../../model/types.js";
import { isVague, meaningKey } from "../../templates/argument-keys.js";
import { constantOf, notConstant } from "../constants.js";
import type { Trait } from "./index.js";

/** The declaration that a meaning stands for; of overloads, the first. */
export function symbolBehind(meaning: Meaning | undefined): DSymbol | undefined {
  switch (meaning?.kind) {
    case "value":
    case "lambda":
      return meaning.symbol;
    case "overloads":
      return meaning.sets[0]?.[0]?.symbol;
    case "type":
      return "symbol" in meaning.type ? meaning.type.symbol : undefined;
    case "instance":
      return meaning.instance.template;
    default:
      return undefined;
  }
}

const notASymbol = failure("a symbol is needed");

function ofSymbol(answer: (symbol: DSymbol) => Meaning): Trait {
  return ([operand]) => {
    const symbol = symbolBehind(operand);
    if (symbol) return answer(symbol);
    return operand?.kind === "package" ? unknown("a module's traits are not evaluated") : notASymbol;
  };
}

function testSymbol(test: (symbol: DSymbol) => boolean | number): Trait {
  return ([operand]) => {
    const symbol = symbolBehind(operand);
    return truthValue(symbol !== undefined && Boolean(test(symbol)));
  };
}

const isSame: Trait = (operands) => {
  const [first, second] = operands;
  if (!first || !second || operands.length > 2) return truthValue(unknown("sequences are not compared"));
  const keyOf = (meaning: Meaning): string => (meaning.kind === "type" ? meaning.type.key : meaningKey(meaning));
  if (isVague(first) || isVague(second)) return truthValue(dependent);
  const areLiterals = first.kind === "lambda" && second.kind === "lambda";
  return truthValue(keyOf(first) === keyOf(second) || (areLiterals && unknown("function literals are not compared")));
};

function parentOf({ scope, name }: DSymbol): Meaning {
  const { owner } = scope;
  if (owner.kind === "module") return { kind: "package", name: owner.name, from: scope, module: owner };
  if (owner.kind !== "instance") return meaningOfSymbol(owner);
  return owner.template.name === name ? parentOf(owner.template) : unknown("a template instance is a parent");
}

const identifier: Trait = ([operand], context) => {
  if (operand?.kind === "package") return stringValue(operand.name.slice(operand.name.lastIndexOf(".") + 1));
  if (operand?.kind === "type" && operand.parameter)
    return operand.parameter.name ? stringValue(operand.parameter.name) : notASymbol;
  return ofSymbol(({ name }) => stringValue(name))(operand ? [operand] : [], context);
};

const isPassed = (flag: number): Trait =>
  testSymbol((symbol) => symbol.kind === "variable" && symbol.attributes.flags & flag);
/** An `auto ref` local is a reference only if it starts as an lvalue. */
function isReferenceVariable(symbol: DSymbol): boolean {
  const { attributes, scope } = symbol;
  if (symbol.kind !== "variable" || !(attributes.flags & Flag.ref)) return false;
  const initializer = attributes.flags & Flag.auto ? symbol.declaration?.initializer : undefined;
  const value = initializer && evaluateValue(initializer, contextIn(scope, { speculative: true }));
  return !value || (value.kind === "value" && value.lvalue);
}

export const isVirtual = (symbol: DSymbol): boolean =>
  symbol.kind === "function" &&
  needsThis(symbol) &&
  Boolean(memberOf(symbol)?.isClass) &&
  !(symbol.attributes.flags & Flag.final) &&
  symbol.attributes.visibility !== "private";
function isFinal(symbol: FunctionSymbol): boolean {
  const owner = memberOf(symbol);
  return Boolean(owner?.isClass && (symbol.attributes.flags | owner.attributes.flags) & Flag.final);
}

function isAbstract(symbol: FunctionSymbol): boolean {
  return (
    Boolean(symbol.attributes.flags & Flag.abstract) ||
    (isVirtual(symbol) && memberOf(symbol)?.declaration.keyword === "interface")
  );
}

const isNestedSymbol: Trait = ([operand]) => {
  if (operand?.kind === "type") return truthValue(isNested(operand.type));
  const symbol = symbolBehind(operand);
  if (symbol?.kind !== "function") return failure("an aggregate or a function is needed");
  return truthValue(enclosingFunction(symbol.scope) !== undefined && !(symbol.attributes.flags & Flag.static));
};

function isModule(operand: Meaning | undefined, { module, file }: Scope): boolean {
  return operand?.kind === "package" && (operand.module ?? module.program.findModule(operand.name, file)) !== undefined;
}

const parent: Trait = ([operand], context) => {
  if (operand?.kind !== "package") return ofSymbol(parentOf)(operand ? [operand] : [], context);
  const dot = operand.name.lastIndexOf(".");
  return dot < 0
    ? failure("it has no parent")
    : { kind: "package", name: operand.name.slice(0, dot), from: operand.from };
};

function isPackage(operand: Meaning | undefined, { module, file }: Scope): boolean {
  if (operand?.kind !== "package") return false;
  const found = operand.module ?? module.program.findModule(operand.name, file);
  return !found || /package\.di?$/.test(found.file.path);
}

/** The compiler spells template arguments in a way of its own, so only names outside instances are known. */
const fullName: Trait = ([operand]) => {
  if (operand?.kind === "package") return stringValue(operand.name);
  if (operand?.kind === "type" && operand.type.kind === "basic") return stringValue(typeName(operand.type, "plain"));
  const symbol = operand?.kind === "type" && operand.type.qualifiers ? undefined : symbolBehind(operand);
  return stringValue(
    symbol && !isInstantiated(symbol.scope) ? qualifiedName(symbol) : unknown("its spelling is not known"),
  );
};

/** Lines move with every edit, so nothing may be decided by them. */
function locationOf(): Meaning {
  const varies = unknown("it depends on where the code stands");
  return sequence([stringValue(varies), rvalue(intType, varies), rvalue(intType, varies)]);
}

function widthOf(symbol: DSymbol): Meaning {
  const written = symbol.kind === "variable" ? symbol.declaration?.bitWidth : undefined;
  const width = written ? evaluateValue(written, contextIn(symbol.scope, { execute: true })) : undefined;
  return rvalue(basic("uint"), width?.kind === "value" ? constantOf(width) : notConstant);
}

function ownParameters(scope: Scope): Meaning {
  const enclosing = enclosingFunction(scope);
  if (!enclosing) return failure("__traits(parameters) is outside a function");
  const declared = parameterScope(enclosing);
  const { parameters, uncounted } = parametersOf(enclosing);
  const items = parameters.map(({ type, name = "", isSpread }): Meaning => {
    const symbol = isSpread ? undefined : declared.symbolNamed(name);
    return symbol ? meaningOfSymbol(symbol) : isProblem(type) ? type : lvalue(type);
  });
  return uncounted ?? sequence(items);
}

const visibility = ofSymbol(({ attributes }) => stringValue(attributes.visibility ?? "public"));

/** The traits that ask about one declaration. */
export const symbolTraits: ReadonlyMap<string, Trait> = new Map<string, Trait>([
  ["isSame", isSame],
  ["identifier", identifier],
  ["parent", parent],
  ["fullyQualifiedName", fullName],
  ["parameters", (_, { scope }) => ownParameters(scope)],
  ["getLocation", ofSymbol(locationOf)],
  ["isBitfield", testSymbol(isBitField)],
  ["getBitfieldWidth", ofSymbol(widthOf)],
  ["getBitfieldOffset", () => rvalue(basic("uint"), unknown("the layout of bit fields is not known"))],
  ["isPackage", ([operand], { scope }) => truthValue(isPackage(operand, scope))],
  ["isVirtualFunction", testSymbol(isVirtual)],
  ["getProtection", visibility],
  ["getVisibility", visibility],
  [
    "getAttributes",
    ofSymbol(({ attributes, scope }) => sequence(evaluateTemplateArguments(attributes.userDefined, contextIn(scope)))),
  ],
  ["isRef", testSymbol(isReferenceVariable)],
  ["isOut", isPassed(Flag.out)],
  ["isLazy", isPassed(Flag.lazy)],
  ["isDisabled", testSymbol(({ attributes }) => attributes.flags & Flag["@disable"])],
  ["isDeprecated", testSymbol(({ attributes }) => attributes.flags & Flag.deprecated)],
  ["isOverrideFunction", testSymbol(({ attributes }) => attributes.flags & Flag.override)],
  ["isVirtualMethod", testSymbol(isVirtual)],
  ["isFinalFunction", testSymbol((symbol) => symbol.kind === "function" && isFinal(symbol))],
  ["isAbstractFunction", testSymbol((symbol) => symbol.kind === "function" && isAbstract(symbol))],
  ["isNested", isNestedSymbol],
  ["isModule", ([operand], context) => truthValue(isModule(operand, context.scope))],
  [
    "isStaticFunction",
    testSymbol(
      (symbol) =>
        symbol.kind === "function" &&
        !needsThis(symbol) &&
        (symbol.attributes.flags & Flag.static || !enclosingFunction(symbol.scope)),
    ),
  ],
  [
    "isTemplate",
    ([operand]) => {
      const overloads = operand?.kind === "overloads" ? merged(operand.sets) : [];
      const isLiteral = operand?.kind === "lambda" && operand.symbol.kind === "template";
      return truthValue(
        isLiteral ||
          overloads.some(({ symbol, templateArguments }) => symbol.kind === "template" && !templateArguments),
      );
    },
  ],
]);
