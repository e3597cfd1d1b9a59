import { targetKey } from "../diff/pairing/targets.js";
import type { Binder, Target } from "../semantics/bindings.js";
import type { Expression, FunctionDeclaration } from "../syntax/ast/index.js";
import type { Rebinding } from "./rebinding.js";

function onlyExpression({ declaration, file }: Target): Expression | undefined {
  if (declaration?.kind !== "function" || !declaration.body) return undefined;
  const [statement, ...rest] = file
    .block(declaration.body)
    .statements.filter((it) => it.kind !== "declaration" || it.declarations.some(({ kind }) => kind !== "import"));
  if (rest.length > 0) return undefined;
  if (statement?.kind === "return") return statement.value;
  return statement?.kind === "expression" ? statement.expression : undefined;
}

/** Whether the operands are the function's own parameters, all of them and in order, perhaps after `this`. */
function passesParameters({ parameters }: FunctionDeclaration, operands: readonly Expression[]): boolean {
  const passed = operands.filter((operand) => operand.kind !== "keyword" || operand.keyword !== "this");
  return (
    passed.length === parameters.length &&
    passed.every((operand, index) => operand.kind === "name" && operand.name === parameters[index]?.name)
  );
}

/** Whether the new target does nothing but hand its parameters to the old one. */
export async function forwards({ effect, winner, loser }: Rebinding, head: Binder): Promise<boolean> {
  const { declaration, file } = winner.target;
  const expression = effect === "rebound" && loser ? onlyExpression(winner.target) : undefined;
  if (!expression || !loser || declaration?.kind !== "function") return false;
  const callee = expression.kind === "call" ? expression.callee : expression;
  if (callee.kind !== "name" && callee.kind !== "member") return false;
  const operands = expression.kind === "call" ? expression.arguments.map((argument) => argument.value) : [];
  const asUfcs = callee.kind === "member" ? [callee.object, ...operands] : operands;
  if (!passesParameters(declaration, operands) && !passesParameters(declaration, asUfcs)) return false;
  const sites = await head.sites([{ file, names: new Set([callee.name]) }]);
  const resolutions = sites.find((site) => site.offset === callee.nameStart)?.resolutions ?? [];
  const reachesOld = resolutions.every(
    ({ open, status, targets }) =>
      !open &&
      targets.some((target) => targetKey(target) === targetKey(loser.target)) &&
      (status === "resolved" || targets.every((target) => target.symbol !== winner.target.symbol)),
  );
  return resolutions.length > 0 && reachesOld;
}
