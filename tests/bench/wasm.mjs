// Prints the median seconds that the wasm build takes, from the input's bytes to the output's string.
import { readFileSync, writeFileSync } from "node:fs";
import { expand } from "../../wasm/pkg/node.js";

const [dialect, file] = process.argv.slice(2);
const request = { dialect, files: { [file]: readFileSync(file) }, limits: { work: 4e9 } };
writeFileSync("wasm.out", expand(request).output);
const times = Array.from({ length: 9 }, () => {
  const start = performance.now();
  expand(request);
  return (performance.now() - start) / 1000;
});
console.log(times.sort((a, b) => a - b)[4]);
