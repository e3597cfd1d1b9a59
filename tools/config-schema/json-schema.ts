import { nullable, toJSONSchema } from "zod/mini";
import { configSchema } from "../../src/config/schema.js";
import { packagePath } from "../../src/package-root.js";

export const jsonSchemaPath = packagePath("data", "bindwatch.schema.json");

/** Draft 7, which is what editors' YAML support reads. An empty file is null. */
export function jsonSchemaText(): string {
  return `${JSON.stringify(toJSONSchema(nullable(configSchema), { target: "draft-7" }), null, 2)}\n`;
}
