import type { VNode } from "preact";

/** A message from the engine, in which text between backticks is code. */
export function Prose({ text }: { text: string }): VNode {
  return (
    <>
      {text
        .split(/`([^`]*)`/)
        .map((part, index) =>
          index % 2 === 1 ? <code key={index}>{part.replace(/\r\n?|\n/g, "↵")}</code> : part,
        )}
    </>
  );
}
