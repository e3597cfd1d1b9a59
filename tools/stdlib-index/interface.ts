import type {
  Attributes,
  BlockStatement,
  ConditionalDeclaration,
  Declaration,
  DeclarationBlock,
  Deferred,
  Expression,
  FunctionDeclaration,
  FunctionRole,
  ModuleSyntax,
  Span,
  TemplateHeader,
} from "../../src/syntax/ast/index.js";
import { inFull } from "../../src/syntax/sketch/lazy-declaration.js";
import type { SourceFile } from "../../src/syntax/source-file.js";
import { ifConstant, inSignature, namesDeclaredBy, opaque } from "./expressions.js";

const unreachableRoles = new Set<FunctionRole>(["unittest", "invariant", "staticConstructor", "staticDestructor"]);

interface Place {
  readonly file: SourceFile;
  /** A template's conditions and values are its algorithm, where a module's only say what there is on a platform. */
  readonly inTemplate: boolean;
}

function signature(expression: Expression | undefined): Expression | undefined {
  return expression && inSignature(expression);
}

function value(expression: Expression, { inTemplate }: Place): Expression {
  return inTemplate ? opaque(expression) : ifConstant(expression);
}

function attributesOf(attributes: Attributes): Attributes {
  return {
    ...attributes,
    userDefined: attributes.userDefined?.map(opaque),
    isAligned: undefined,
    arguments: undefined,
  };
}

function headerOf({ parameters, constraint }: TemplateHeader): TemplateHeader {
  return {
    parameters: parameters.map((parameter) => ({
      ...parameter,
      type: signature(parameter.type),
      specialization: signature(parameter.specialization),
      defaultValue: signature(parameter.defaultValue),
    })),
    constraint: constraint && opaque(constraint),
  };
}

function unknownBody({ start, end }: Span): BlockStatement {
  const unparsed: Declaration = { kind: "unparsed", start, end, identifiers: [] };
  return { kind: "block", start, end, statements: [{ kind: "declaration", start, end, declarations: [unparsed] }] };
}

function functionOf(declaration: FunctionDeclaration): FunctionDeclaration {
  return {
    ...declaration,
    returnType: signature(declaration.returnType),
    parameters: declaration.parameters.map((parameter) => ({
      ...parameter,
      type: signature(parameter.type),
      userDefined: parameter.userDefined?.map(opaque),
      defaultValue: parameter.defaultValue && ifConstant(parameter.defaultValue),
    })),
    contracts: undefined,
    body: declaration.body && unknownBody(declaration.body),
  };
}

function conditionalOf(declaration: ConditionalDeclaration, place: Place): Declaration[] {
  const { condition } = declaration;
  const whenTrue = reduceAll(declaration.whenTrue, place);
  const whenFalse = reduceAll(declaration.whenFalse, place);
  if (condition.kind !== "staticIf")
    return whenTrue.length + whenFalse.length > 0 ? [{ ...declaration, whenTrue, whenFalse }] : [];
  // Without the condition, the names that it declares would be looked for further out.
  const identifiers = namesDeclaredBy(condition.expression);
  const { start, end } = condition;
  const declared: Declaration[] = identifiers.length > 0 ? [{ kind: "unparsed", start, end, identifiers }] : [];
  const expression = value(condition.expression, place);
  return [...declared, { ...declaration, condition: { ...condition, expression }, whenTrue, whenFalse }];
}

function membersOf(body: DeclarationBlock | Deferred, place: Place): DeclarationBlock {
  const declarations = reduceAll(place.file.members(body), place);
  return { kind: "declarations", start: body.start, end: body.end, declarations };
}

function reduce(declaration: Declaration, place: Place): Declaration | Declaration[] {
  switch (declaration.kind) {
    case "function":
      return unreachableRoles.has(declaration.role) ? [] : functionOf(declaration);
    case "variable": {
      const { type, initializer, bitWidth } = declaration;
      return {
        ...declaration,
        type: signature(type),
        initializer: initializer && value(initializer, place),
        bitWidth: signature(bitWidth),
      };
    }
    case "aggregate": {
      const { bases, body } = declaration;
      return { ...declaration, bases: bases.map(inSignature), body: body && membersOf(body, place) };
    }
    case "template":
      return { ...declaration, body: membersOf(declaration.body, place) };
    case "enum": {
      const members = declaration.members.map((member) => ({
        ...member,
        type: signature(member.type),
        attributes: member.attributes && attributesOf(member.attributes),
        value: member.value && ifConstant(member.value),
      }));
      return { ...declaration, base: signature(declaration.base), members };
    }
    case "alias":
    case "templateMixin":
      return { ...declaration, target: inSignature(declaration.target) };
    case "aliasAssignment":
      return { ...declaration, target: opaque(declaration.target) };
    case "stringMixin":
      return { ...declaration, arguments: [opaque(declaration)] };
    case "staticAssert":
      // In a template it decides whether an instance compiles.
      return place.inTemplate ? { ...declaration, arguments: [opaque(declaration)] } : [];
    case "group":
      return { ...declaration, declarations: reduceAll(declaration.declarations, place) };
    case "conditionalDeclaration":
      return conditionalOf(declaration, place);
    case "staticForeachDeclaration": {
      const { source, upTo } = declaration.header;
      const header = { ...declaration.header, source: opaque(source), upTo: upTo && opaque(upTo) };
      return { ...declaration, header, declarations: reduceAll(declaration.declarations, place) };
    }
    case "import":
    case "aliasThis":
    case "specification":
    case "unparsed":
      return declaration;
  }
}

function reduceAll(declarations: readonly Declaration[], place: Place): Declaration[] {
  return declarations.map(inFull).flatMap((written) => {
    const attributed = "attributes" in written ? { ...written, attributes: attributesOf(written.attributes) } : written;
    if (!("template" in attributed) || !attributed.template) return reduce(attributed, place);
    return reduce({ ...attributed, template: headerOf(attributed.template) }, { ...place, inTemplate: true });
  });
}

/** What a module declares, with everything that is code made opaque, so that it decides less and never otherwise. */
export function interfaceOf(file: SourceFile): ModuleSyntax {
  const { name, declarations } = file.syntax();
  return { name, declarations: reduceAll(declarations, { file, inTemplate: false }) };
}
