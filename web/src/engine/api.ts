export type * from "../../../wasm/src/api";
