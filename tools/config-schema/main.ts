import { writeFileSync } from "node:fs";
import { jsonSchemaPath, jsonSchemaText } from "./json-schema.js";

writeFileSync(jsonSchemaPath, jsonSchemaText());
