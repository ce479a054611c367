import init, { decodeFile, dialects, expand, Stepper } from "../../../wasm/pkg/macrolens.js";
import { messageOf } from "../text";
import type { Request } from "./api";
import type { FromWorker, Questions, ToWorker } from "./protocol";

let request: Request = { files: {} };
let currentStepper: Stepper | undefined;

function stepper(): Stepper {
  currentStepper ??= new Stepper(request);
  return currentStepper;
}

const answers: Questions = {
  dialects,
  decodeFile,
  expand: () => expand(request),
  count: () => stepper().count,
  stateAt: (...args) => stepper().stateAt(...args),
  seek: (...args) => stepper().seek(...args),
  children: (...args) => stepper().children(...args),
  originOf: (...args) => stepper().originOf(...args),
  outputsOf: (...args) => stepper().outputsOf(...args),
};

function send(message: FromWorker): void {
  postMessage(message);
}

/** Not compiled from the stream, which fails on hosts that give wasm the wrong media type. */
async function download(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("../../../wasm/pkg/macrolens_bg.wasm", import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

async function load(compiled: WebAssembly.Module | undefined): Promise<void> {
  try {
    const module = compiled ?? (await download());
    await init({ module_or_path: module });
    send({ type: "loaded", module });
  } catch (error) {
    send({ type: "crash", message: messageOf(error) });
  }
}

function answer(message: ToWorker & { type: "ask" }): void {
  send({ type: "heard" });
  try {
    if (message.request) {
      currentStepper?.free();
      currentStepper = undefined;
      request = message.request;
    }
    send({ type: "answer", value: Reflect.apply(answers[message.question], undefined, message.args) });
  } catch (error) {
    // A trap or a stack overflow leaves the engine's memory in no known state.
    const fatal = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    send({ type: fatal ? "crash" : "refusal", message: messageOf(error) });
  }
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === "load") void load(data.module);
  else answer(data);
});
