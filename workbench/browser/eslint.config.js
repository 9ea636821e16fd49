import js from "@eslint/js";
import globals from "globals";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["browser/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["page/**"],
    languageOptions: { globals: globals.browser },
    rules: {
      "no-restricted-properties": [
        "error",
        ...markup.map((property) => ({ property, message: "A grammar must stay text." })),
      ],
      // The binary joins the modules into one script by dropping their `import` lines.
      "no-restricted-syntax": [
        "error",
        {
          selector: "ImportDeclaration > :not(ImportSpecifier, Literal)",
          message: "Import by name.",
        },
      ],
    },
  },
];
