import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Segment, State, StepKind, Waiting } from "../engine/api";
import { ChainLinks, LocationLink } from "../panes/links";
import type { Session } from "../session/session";
import { formatNumber, shorten, shortenStart } from "../text";
import { Prose } from "../ui/prose";

const CONTEXT_LENGTH = 120;
const OUTPUT_LINES = 3;
const MAX_FRAMES = 4;
const ARGUMENT_STYLES = 4;
/** For these, an empty replacement does not mean that the call vanishes. */
const KINDS_THAT_KEEP_THE_CALL: StepKind[] = ["enter", "write", "note", "end", "error"];

function textOf(segments: Segment[]): string {
  return segments.map(({ text }) => text).join("");
}

/** Text in which each line end can be seen. */
function Visible({ text }: { text: string }): VNode {
  return (
    <>
      {text.split(/(\r\n?|\n)/).map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          <span key={index} class="line-end">
            {"\n"}
          </span>
        ),
      )}
    </>
  );
}

/** The call or its replacement. An argument has the same number, underline and colour in both. */
function Boxed({ kind, segments }: { kind: "call" | "replacement"; segments: Segment[] }): VNode {
  const whole = textOf(segments);
  if (whole === "") return <span class={`${kind} is-empty`} />;
  const isLong = whole.length > CONTEXT_LENGTH || /[\r\n]/.test(whole.trimEnd());
  return (
    <span class={isLong ? `${kind} is-long` : kind}>
      {segments.map(({ text, argument }, index) =>
        argument ? (
          <span
            key={index}
            class={`argument argument-${((argument - 1) % ARGUMENT_STYLES) + 1}`}
            data-argument={argument}
            title={`Argument ${argument}`}
          >
            <Visible text={text} />
          </span>
        ) : (
          <Visible key={index} text={text} />
        ),
      )}
    </span>
  );
}

function Context({ text }: { text: string }): VNode {
  return (
    <span class="context">
      <Visible text={text} />
    </span>
  );
}

function Row({ label, kind, children }: { label: string; kind: string; children: ComponentChildren }): VNode {
  return (
    <div class={`board-row row-${kind}`}>
      <span class="row-label">{label}</span>
      <div class="row-text">{children}</div>
    </div>
  );
}

function lastLines(text: string): string {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const recent = lines.length > OUTPUT_LINES ? `…${lines.slice(-OUTPUT_LINES).join("")}` : text;
  return shortenStart(recent, 2 * CONTEXT_LENGTH);
}

function Rewrite({ state: { kind, callText, replacement, rest } }: { state: State }): VNode | null {
  const hasCall = textOf(callText) !== "";
  const replaces = textOf(replacement) !== "" || (hasCall && !KINDS_THAT_KEEP_THE_CALL.includes(kind));
  const context = shorten(rest, CONTEXT_LENGTH);
  if (!hasCall && !replaces && rest === "") return null;
  // An inner run does not see the text after the call.
  const isInner = kind === "enter";
  return (
    <>
      <Row label={kind === "error" ? "Stuck at" : "Pending"} kind="pending">
        {hasCall && <Boxed kind="call" segments={callText} />}
        <Context text={context} />
      </Row>
      {replaces && (
        <Row label={isInner ? "Read first" : "Becomes"} kind="becomes">
          <Boxed kind="replacement" segments={replacement} />
          {!isInner && <Context text={context} />}
        </Row>
      )}
    </>
  );
}

/** An outer run, drawn around the inner one that it waits for. */
function Frame({ frame, children }: { frame: Waiting; children: ComponentChildren }): VNode {
  return (
    <>
      <Row label="Waiting" kind="waiting">
        <Context text={shortenStart(frame.before, CONTEXT_LENGTH)} />
        <span class="hole" title="The inner run, drawn below" />
        <Context text={shorten(frame.after, CONTEXT_LENGTH)} />
      </Row>
      <div class="inner-run">
        <p class="inner-label">
          <Prose text={frame.label} />
        </p>
        {frame.done !== "" && (
          <Row label="Made so far" kind="done">
            <Context text={shortenStart(frame.done, CONTEXT_LENGTH)} />
          </Row>
        )}
        {children}
      </div>
    </>
  );
}

function Nested({ state }: { state: State }): VNode {
  const omitted = state.waiting.length - MAX_FRAMES;
  const innermost = state.waiting
    .slice(-MAX_FRAMES)
    .reduceRight<VNode>((inner, frame) => <Frame frame={frame}>{inner}</Frame>, <Rewrite state={state} />);
  return (
    <>
      {omitted > 0 && <p class="inner-label">{formatNumber(omitted)} more wait outside these</p>}
      {innermost}
    </>
  );
}

function Whereabouts({ session, state }: { session: Session; state: State }): VNode {
  const { call, definition, chain } = state;
  const outer = { ...chain, steps: chain.steps.filter(({ step }) => step !== state.step) };
  return (
    <div class="whereabouts">
      {call && (
        <span>
          Written at <LocationLink session={session} location={call} />
        </span>
      )}
      {definition && state.kind !== "define" && (
        <span>
          Defined at <LocationLink session={session} location={definition} />
        </span>
      )}
      {outer.steps.length > 0 && (
        <div class="reached">
          Reached through <ChainLinks session={session} chain={outer} />
        </div>
      )}
    </div>
  );
}

/** On a crowded board, scrolls just enough to show the replacement, but never past the call. */
function scrollToRewrite(board: HTMLElement): void {
  const pending = board.querySelector<HTMLElement>(".row-pending");
  const last = board.querySelector<HTMLElement>(".row-becomes") ?? pending;
  const overflow = last ? last.offsetTop + last.offsetHeight - board.clientHeight : 0;
  board.scrollTop = Math.min(overflow, pending?.offsetTop ?? 0);
}

/** One step: the output so far, the pending text with the call marked, and what replaces the call. */
export function Board({ session, label = "Board" }: { session: Session; label?: string }): VNode {
  const state = session.stepping.state.value;
  const board = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (board.current) scrollToRewrite(board.current);
  }, [state]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section ref={board} class={`board is-${state?.kind ?? "waiting"}`} aria-label={label} tabIndex={0}>
      {state && (
        <>
          <Row label={state.kind === "end" ? "Result" : "Output so far"} kind="output">
            <Visible text={lastLines(state.output)} />
          </Row>
          <Nested state={state} />
          <Whereabouts session={session} state={state} />
        </>
      )}
    </section>
  );
}
