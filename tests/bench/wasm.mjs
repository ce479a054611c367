// Prints the seconds that the wasm build takes once warm, from the input's bytes to the output's string.
import { readFileSync, writeFileSync } from "node:fs";
import { expand } from "../../wasm/pkg/node.js";

const [dialect, file] = process.argv.slice(2);
const request = { dialect, files: { [file]: readFileSync(file) }, limits: { work: 4e9 } };
writeFileSync("wasm.out", expand(request).output);
expand(request);
const start = performance.now();
expand(request);
console.log((performance.now() - start) / 1000);
