// The page joins its scripts into one function, so each may use the names that the others declare.

import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import { parse } from "espree";
import globals from "globals";

const scripts = readdirSync("geohazard", { recursive: true })
  .filter((path) => path.endsWith(".js"))
  .map((path) => `geohazard/${path.replaceAll("\\", "/")}`);

function namesIn(pattern) {
  if (pattern.type === "Identifier") return [pattern.name];
  return (pattern.elements ?? pattern.properties.map(({ value }) => value)).flatMap(namesIn);
}

// Each as [name, "readonly"], or "writable" if it was declared with let.
function declaredBy(script) {
  const { body } = parse(readFileSync(script, "utf8"), { ecmaVersion: "latest" });
  return body.flatMap((node) => {
    const names = (node.declarations ?? [node]).filter(({ id }) => id).flatMap(({ id }) => namesIn(id));
    return names.map((name) => [name, node.kind === "let" ? "writable" : "readonly"]);
  });
}

const declared = new Map(scripts.map((script) => [script, declaredBy(script)]));
const ours = new Set([...declared.values()].flat().map(([name]) => name));
// The scripts are inside a function, so their names may hide the browser's.
const provided = Object.entries({ ...globals.browser, L: "readonly", map: "readonly" }).filter(([name]) => !ours.has(name));
// Only a job's own page has its script, so no other script may rely on it.
const isSeenBy = (script, other) => other !== script && !other.includes("/_jobs/") && (!other.includes("/_run/") || script.includes("/_jobs/"));

export default scripts.map((script) => ({
  files: [script],
  languageOptions: {
    sourceType: "script",
    parserOptions: { ecmaFeatures: { impliedStrict: true } },
    globals: Object.fromEntries([...provided, ...scripts.filter((other) => isSeenBy(script, other)).flatMap((other) => declared.get(other))]),
  },
  rules: {
    ...js.configs.recommended.rules,
    "no-unused-vars": ["error", { vars: "local" }],
    "prefer-const": ["error", { destructuring: "all" }],
    eqeqeq: ["error", "always", { null: "ignore" }],
  },
}));
