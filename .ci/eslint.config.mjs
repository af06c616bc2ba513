import js from "@eslint/js";
import globals from "globals";

// Pyodide runs on Safari 16.4, so the site must too. These came later.
const TOO_NEW = [
  ...["groupBy", "withResolvers", "canParse", "isWellFormed", "toWellFormed", "checkVisibility"],
  ...["union", "intersection", "difference", "isSubsetOf", "isSupersetOf", "isDisjointFrom"],
  ...["showPopover", "toBase64", "fromBase64", "getOrInsert", "sumPrecise", "toArray"],
];

export default [
  js.configs.recommended,
  {
    languageOptions: { ecmaVersion: 2023, globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-new-func": "error",
      "prefer-const": "error",
      "no-restricted-globals": ["error", "Iterator", "requestIdleCallback"],
      "no-restricted-properties": ["error", ...TOO_NEW.map((property) => ({ property }))],
    },
  },
];
