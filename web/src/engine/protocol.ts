import type { DecodedFile, Dialect, Expansion, Request, Stepper } from "./api";

/** What a worker answers. All but the first two concern the request that it was last sent. */
export interface Questions extends Omit<Stepper, "count" | "free"> {
  dialects(): Dialect[];
  decodeFile(bytes: Uint8Array): DecodedFile;
  expand(): Expansion;
  count(): number;
}

export type Question = keyof Questions;

export type ToWorker =
  | { type: "load"; module?: WebAssembly.Module }
  | { type: "ask"; question: Question; args: unknown[]; request?: Request };

export type FromWorker =
  | { type: "loaded"; module: WebAssembly.Module }
  | { type: "heard" }
  | { type: "answer"; value: unknown }
  | { type: "refusal"; message: string }
  | { type: "crash"; message: string };
