import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Ajv } from "ajv";
import type { ApiRequest } from "../../../tools/stand-in/exchange.js";

// The package's index would load every edition of the description.
const file = createRequire(import.meta.url).resolve("@octokit/openapi/generated/api.github.com.json");
const description = JSON.parse(readFileSync(file, "utf8"));
const ajv = new Ajv({ strict: false, validateFormats: false });
const coercingAjv = new Ajv({ strict: false, validateFormats: false, coerceTypes: true });

function resolve(node) {
  if (!node?.$ref) return node;
  const [, ...steps] = node.$ref.split("/");
  return resolve(steps.reduce((parent, step) => parent[step], description));
}

/** Templates with fewer parameters come first, so that `pulls/comments/1` is not taken for `pulls/{number}/…`. */
const templates = Object.keys(description.paths)
  .sort((a, b) => a.split("{").length - b.split("{").length)
  .map((path) => ({
    path,
    pattern: new RegExp(`^${path.replace(/\{([\w-]+)\}/g, (_, name) => `(?<${name.replaceAll("-", "_")}>[^/]+)`)}$`),
  }));

function operationOf({ method, url }: ApiRequest) {
  for (const { path, pattern } of templates) {
    const operation = description.paths[path][method.toLowerCase()];
    const match = operation && pattern.exec(url.pathname.replace(/^\/api\/v3/, ""));
    if (match) return { operation, pathValues: match.groups ?? {} };
  }
  return undefined;
}

/** The description allows any extra key, so a misspelt one would pass Ajv. */
function undocumentedKeys(schema, value, at: string): string[] {
  const alternatives = (node) => {
    const own = resolve(node);
    return [own, ...[...(own.allOf ?? []), ...(own.oneOf ?? []), ...(own.anyOf ?? [])].flatMap(alternatives)];
  };
  if (typeof value !== "object" || value === null) return [];
  const schemas = alternatives(schema);
  if (Array.isArray(value)) {
    const items = { anyOf: schemas.flatMap((it) => it.items ?? []) };
    return value.slice(0, 5).flatMap((item) => undocumentedKeys(items, item, `${at}[]`));
  }
  return Object.entries(value).flatMap(([key, inner]) => {
    const anyOf = schemas.flatMap((it) => it.properties?.[key] ?? []);
    return anyOf.length > 0 ? undocumentedKeys({ anyOf }, inner, `${at}.${key}`) : [`${at}.${key} is not documented`];
  });
}

const validators = new Map();
function schemaFaults(compiler: Ajv, schema, value, at: string): string[] {
  if (!validators.has(schema)) {
    validators.set(schema, compiler.compile(JSON.parse(JSON.stringify(schema, (_key, node) => resolve(node)))));
  }
  const validate = validators.get(schema);
  return validate(value) ? [] : [compiler.errorsText(validate.errors, { dataVar: at })];
}

/** How a request departs from GitHub's published description of its API. */
export function requestFaults(request: ApiRequest): string[] {
  const { method, url, body } = request;
  const found = operationOf(request);
  if (!found) return [`${method} ${url.pathname} is not an operation`];
  const { operation, pathValues } = found;
  const parameters = (operation.parameters ?? []).map(resolve);
  const faults = [...Object.entries(pathValues), ...url.searchParams].flatMap(([name, value]) => {
    const parameter = parameters.find((it) => it.name === name);
    return parameter ? schemaFaults(coercingAjv, parameter.schema, value, name) : [`${name} is not a parameter`];
  });
  const schema = operation.requestBody?.content["application/json"].schema;
  if (schema && (body !== undefined || operation.requestBody.required)) {
    faults.push(...schemaFaults(ajv, schema, body, "body"), ...undocumentedKeys(schema, body, "body"));
  } else if (body !== undefined) faults.push("it takes no body");
  if (operation.deprecated) faults.push("it is deprecated");
  if (!operation["x-github"].enabledForGitHubApps && !operation.operationId.startsWith("apps/")) {
    faults.push("an App may not call it");
  }
  return faults.map((fault) => `${operation.operationId}: ${fault}`);
}

/** The stand-in may leave fields out, but must invent none that the App could come to rely on. */
export function responseFaults(request: ApiRequest, status: number, body: unknown): string[] {
  const operation = operationOf(request)?.operation;
  if (!operation || status >= 400) return [];
  const response = resolve(operation.responses[status]);
  if (!response) return [`${operation.operationId} never answers ${status}`];
  const schema = response.content?.["application/json"]?.schema;
  return schema ? undocumentedKeys(schema, body, `${operation.operationId}: answer`) : [];
}
