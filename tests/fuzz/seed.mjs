// Starts a dialect's corpus from the inputs of its cases.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { caseInputs } from "../node/case-files.mjs";

const [dialect, folder] = process.argv.slice(2);
mkdirSync(folder, { recursive: true });
for (const [index, input] of caseInputs(dialect).entries()) {
  writeFileSync(join(folder, `case-${index}`), input);
}
