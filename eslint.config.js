import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const systems = ["toss", "os3", "dmf", "gcos8", "p800", "labelled"];
const libraries = { regex: "^(binary-parser|restructure)$", message: "Only codecs/adapters may import this." };
const host = { regex: "^node:", message: "Only cli/ and formats/media/host/ may use the host." };
const layer = (folders) => ({
  regex: `^(\\.\\./)+(formats/)?(${folders.join("|")})(/|\\.ts$)`,
  message: "Imports point one way: cli, a system, access, media, codecs.",
});
const forbid = (files, ...patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });
const above = ["cli", "api", "registry"];

export default defineConfig(
  { ignores: ["dist", ".cache", "**/node_modules"] },
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { eqeqeq: "error", "@typescript-eslint/consistent-type-imports": "error" } },
  {
    files: ["{codecs,formats,cli,scripts}/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "max-lines": ["error", { max: 400 }],
    },
  },
  {
    files: ["{codecs,formats}/**/*.ts"],
    ignores: ["formats/media/host/**"],
    rules: { "no-restricted-globals": ["error", "Buffer", "process"] },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off", "no-undef": "off" } },
  forbid(["cli/**"], libraries),
  forbid(["formats/*.ts", "formats/api/**"], libraries, host, layer(["cli"])),
  ...systems.map((system) =>
    forbid([`formats/${system}/**`], libraries, host, layer([...above, ...systems.filter((s) => s !== system)])),
  ),
  forbid(["formats/access/**"], libraries, host, layer([...above, ...systems])),
  forbid(["formats/media/**"], libraries, host, layer([...above, ...systems, "access"])),
  forbid(["formats/media/host/**"], libraries, layer([...above, ...systems, "access"])),
  forbid(["codecs/**"], libraries, host, layer(["cli", "formats"])),
  forbid(["codecs/adapters/**"], host, layer(["cli", "formats"])),
);
