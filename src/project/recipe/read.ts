import { InputError } from "../../errors.js";
import { formatBytes, limits } from "../../limits.js";
import { decodeText } from "../../syntax/decode.js";
import { parseJsonRecipe } from "./json-recipe.js";
import type { Recipe } from "./recipe.js";
import { parseSdlRecipe } from "./sdl-recipe.js";

function checkSize(size: number): void {
  if (size > limits.recipeBytes) throw new InputError(`larger than the limit of ${formatBytes(limits.recipeBytes)}`);
}

/** The text of a recipe or a selections file, in any encoding and with any line endings. */
export function recipeText(bytes: Uint8Array): string {
  checkSize(bytes.length);
  return decodeText(bytes);
}

/** Throws an `InputError` that names the line at fault. */
export function parseRecipe(text: string, format: "json" | "sdl"): Recipe {
  checkSize(text.length);
  return format === "sdl" ? parseSdlRecipe(text) : parseJsonRecipe(text);
}
