import { signal } from "@preact/signals";
import type { DecodedFile, Dialect, Request } from "./api";
import type { Question, Questions } from "./protocol";
import { type Job, Runner } from "./runner";

// Two workers, so that typing never waits behind the replay of a long run.
const expander = new Runner();
const replayer = new Runner();

type Answer<Q extends Question> = ReturnType<Questions[Q]>;

function run<Q extends Question>(
  runner: Runner,
  job: Omit<Job, "resolve" | "reject"> & { question: Q },
): Promise<Answer<Q>> {
  return new Promise((resolve, reject) => runner.add({ ...job, resolve, reject }));
}

/**
 * Asks about one request, off the main thread. The answer is `undefined` if the request is
 * abandoned, or if a later question with the same `topic` overtakes this one.
 */
export function ask<Q extends Exclude<Question, "dialects" | "decodeFile">>(
  request: Request,
  question: Q,
  args: Parameters<Questions[Q]>,
  topic?: object,
): Promise<Answer<Q> | undefined> {
  return run(question === "expand" ? expander : replayer, { request, question, args, topic });
}

export function abandon(request: Request): void {
  expander.abandon(request);
  replayer.abandon(request);
}

export function decodeFile(bytes: Uint8Array): Promise<DecodedFile> {
  return run(expander, { question: "decodeFile", args: [bytes] });
}

/** Empty until the engine has loaded. */
export const dialects = signal<Dialect[]>([]);

export async function loadDialects(): Promise<Dialect[]> {
  if (dialects.peek().length === 0) dialects.value = await run(expander, { question: "dialects", args: [] });
  return dialects.peek();
}
