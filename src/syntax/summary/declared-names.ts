import type { Declaration, Expression, FunctionRole, ImportDeclaration } from "../ast/index.js";

const specialNames = new Map<FunctionRole, readonly string[]>([
  ["postblit", ["__postblit"]],
  ["destructor", ["__dtor"]],
]);

/** The names that a declaration adds to its scope. */
export function declaredNames(declaration: Declaration): readonly string[] {
  switch (declaration.kind) {
    case "import": {
      const bound = declaration.bindings?.map((binding) => binding.rename ?? binding.name) ?? [];
      if (declaration.rename) return [declaration.rename, ...bound];
      return declaration.bindings ? bound : declaration.module.split(".", 1);
    }
    case "enum":
      return declaration.name ? [declaration.name] : declaration.members.map((member) => member.name);
    case "function":
      return declaration.name ? [declaration.name] : (specialNames.get(declaration.role) ?? []);
    case "variable":
    case "aggregate":
    case "template":
    case "alias":
    case "templateMixin":
      return declaration.name ? [declaration.name] : [];
    case "group":
      return declaration.attributes.namespaces?.slice(0, 1) ?? [];
    default:
      return [];
  }
}

/** The names that the `is` expressions of a condition declare. */
export function patternNames(expression: Expression): readonly string[] {
  if (expression.kind === "binary") return [...patternNames(expression.left), ...patternNames(expression.right)];
  if (expression.kind === "unary") return patternNames(expression.operand);
  return expression.kind === "is" ? [expression, ...expression.parameters].flatMap(({ name }) => name ?? []) : [];
}

/** Whether it gives access to all of a module's names, with or without the module's own before them. */
export function importsEverything({ bindings, rename }: ImportDeclaration): boolean {
  return !bindings && !rename;
}
