// Node cannot fetch a file, so here the module is loaded at import, and `init()` has nothing to do.
import { readFileSync } from "node:fs";
import { initSync } from "./macrolens.js";

initSync({ module: readFileSync(new URL("macrolens_bg.wasm", import.meta.url)) });

export * from "./macrolens.js";
export { default } from "./macrolens.js";
