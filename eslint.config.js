import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const libraries = { regex: "^(binary-parser|restructure)$", message: "Only codecs/adapters may import this." };
const host = { regex: "^node:", message: "Only cli/ and formats/media/host/ may use the host." };
// The direction of our own imports is kept by test/package/house.test.ts.
const forbid = (files, ...patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });

export default defineConfig(
  { ignores: ["dist", ".cache", "**/node_modules"] },
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { eqeqeq: "error", "@typescript-eslint/consistent-type-imports": "error" } },
  {
    files: ["{codecs,formats,viewer,cli,scripts}/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "max-lines": ["error", { max: 400 }],
    },
  },
  {
    files: ["{codecs,formats,viewer}/**/*.ts"],
    ignores: ["formats/media/host/**"],
    rules: { "no-restricted-globals": ["error", "Buffer", "process"] },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off", "no-undef": "off" } },
  forbid(["{codecs,formats,viewer}/**"], libraries, host),
  forbid(["cli/**", "formats/media/host/**"], libraries),
  forbid(["codecs/adapters/**"], host),
);
