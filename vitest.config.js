import { defineConfig } from "vitest/config";

// `--mode wasm` repeats with the WebAssembly parser the tests that depend on what the grammar gives.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "wasm" ? "test/{syntax,cases}/**/*.test.ts" : "test/**/*.test.ts"],
    env: mode === "wasm" ? { BINDWATCH_PARSER: "wasm" } : {},
    exclude: ["test/integration/**"],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
