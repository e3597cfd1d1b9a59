import { targetKey } from "../diff/pairing/targets.js";
import type { Binder, Target } from "../semantics/bindings.js";
import type { Expression, FunctionDeclaration } from "../syntax/ast/index.js";
import { printExpression } from "../syntax/print.js";

function onlyExpression({ declaration, file }: Target): Expression | undefined {
  if (declaration?.kind !== "function" || !declaration.body) return undefined;
  const [statement, ...rest] = file
    .block(declaration.body)
    .statements.filter((it) => it.kind !== "declaration" || it.declarations.some(({ kind }) => kind !== "import"));
  if (rest.length > 0) return undefined;
  if (statement?.kind === "return") return statement.value;
  return statement?.kind === "expression" ? statement.expression : undefined;
}

/** Strips `forward!a`, `move(a)`, and a conversion to one of `types` that the call would have made unasked. */
function passedValue(operand: Expression, types: ReadonlySet<string>): Expression {
  if (operand.kind === "cast" && operand.type && types.has(printExpression(operand.type))) return operand.operand;
  if (operand.kind === "name" && operand.name === "forward" && operand.templateArguments?.length === 1)
    return operand.templateArguments[0] ?? operand;
  if (operand.kind !== "call" || operand.arguments.length !== 1) return operand;
  const callee = printExpression(operand.callee);
  const isPlain = callee === "move" || types.has(callee);
  return (isPlain && operand.arguments[0]?.value) || operand;
}

/** Whether the operands are the function's own parameters, all of them and in order, perhaps after `this`. */
function passesParameters({ parameters }: FunctionDeclaration, operands: readonly Expression[], to: Target): boolean {
  const wanted = to.declaration?.kind === "function" ? to.declaration.parameters : [];
  const types = new Set(wanted.flatMap(({ type }) => (type ? [printExpression(type)] : [])));
  const passed = operands
    .filter((operand) => operand.kind !== "keyword" || operand.keyword !== "this")
    .map((operand) => passedValue(operand, types));
  return (
    passed.length === parameters.length &&
    passed.every((operand, index) => operand.kind === "name" && operand.name === parameters[index]?.name)
  );
}

/** Where the one call of an expression stands, and the ways to read its operands. */
function callIn(expression: Expression): { offset: number; readings: Expression[][] } | undefined {
  if (expression.kind === "binary" || expression.kind === "assign")
    return { offset: expression.operatorStart, readings: [[expression.left, expression.right]] };
  const callee = expression.kind === "call" ? expression.callee : expression;
  const operands = expression.kind === "call" ? expression.arguments.map((argument) => argument.value) : [];
  if (callee.kind === "keyword") return { offset: callee.start, readings: [operands] };
  if (callee.kind === "name") return { offset: callee.nameStart, readings: [operands] };
  if (callee.kind !== "member") return undefined;
  return { offset: callee.nameStart, readings: [operands, [callee.object, ...operands]] };
}

/** Whether one function does nothing but hand its parameters to another. The binder is that of their side. */
export async function forwardsTo(from: Target, to: Target, binder: Binder): Promise<boolean> {
  const { declaration, file } = from;
  const expression = onlyExpression(from);
  const call = expression && callIn(expression);
  if (declaration?.kind !== "function" || !call?.readings.some((it) => passesParameters(declaration, it, to)))
    return false;
  const sites = await binder.sites([{ file, spans: [{ start: call.offset, end: call.offset + 1 }] }]);
  return sites.some(({ resolutions }) =>
    resolutions.every(
      ({ open, status, targets }) =>
        !open &&
        targets.some((target) => targetKey(target) === targetKey(to)) &&
        (status === "resolved" || targets.every((target) => target.symbol !== from.symbol)),
    ),
  );
}

/** What an eponymous template stands for, if it declares nothing else. */
function aliasedBy({ declaration, file }: Target): Expression | undefined {
  if (declaration?.kind === "alias") return declaration.target;
  const members = declaration?.kind === "template" ? file.members(declaration.body) : [];
  const [only, ...others] = members.filter(({ kind }) => kind !== "import");
  return only?.kind === "alias" && others.length === 0 ? only.target : undefined;
}

/** Whether a template is only another name for a second one, to which it hands its parameters. */
export async function standsFor(from: Target, to: Target, binder: Binder): Promise<boolean> {
  const { declaration, file } = from;
  const parameters = declaration && "template" in declaration ? declaration.template?.parameters : undefined;
  const aliased = parameters && aliasedBy(from);
  if (aliased?.kind !== "name" && aliased?.kind !== "member") return false;
  if (aliased.templateArguments?.map(printExpression).join() !== parameters?.map(({ name }) => name).join())
    return false;
  const sites = await binder.sites([{ file, spans: [{ start: aliased.nameStart, end: aliased.nameStart + 1 }] }]);
  const targets = sites.flatMap(({ resolutions }) => resolutions.flatMap((it) => it.targets));
  return targets.length > 0 && targets.every(({ symbol }) => symbol === to.symbol);
}
