import { useSignal } from "@preact/signals";
import type { ComponentChildren, TargetedPointerEvent, VNode } from "preact";
import { recall, remember } from "../workspace/storage";

interface SplitProps {
  /** Names the divider, and the place where its position is remembered. */
  label: string;
  direction: "row" | "column";
  /** The first pane's share, in percent. */
  initial: number;
  /** The second pane then takes only the room that it needs. */
  collapsed?: boolean;
  children: [ComponentChildren, ComponentChildren];
}

const MIN = 12;
const MAX = 88;

/** Two panes and a divider that the pointer or the arrow keys can move. */
export function Split({ label, direction, initial, collapsed, children }: SplitProps): VNode {
  const share = useSignal(Number(recall("localStorage", `split.${label}`)) || initial);
  const resize = (percent: number): void => {
    share.value = Math.max(MIN, Math.min(MAX, percent));
    remember("localStorage", `split.${label}`, String(share.value));
  };
  const onPointerMove = ({
    currentTarget,
    pointerId,
    clientX,
    clientY,
  }: TargetedPointerEvent<HTMLElement>): void => {
    const box = currentTarget.parentElement?.getBoundingClientRect();
    if (!box || !currentTarget.hasPointerCapture(pointerId)) return;
    resize(100 * (direction === "row" ? (clientX - box.left) / box.width : (clientY - box.top) / box.height));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const change = { ArrowLeft: -4, ArrowUp: -4, ArrowRight: 4, ArrowDown: 4, Home: -100, End: 100 }[
      event.key
    ];
    if (change === undefined) return;
    event.preventDefault();
    resize(share.value + change);
  };
  return (
    <div
      class={`split split-${direction} ${collapsed ? "is-collapsed" : ""}`}
      style={{ "--share": `${share.value}%` }}
    >
      <div class="split-first">{children[0]}</div>
      <hr
        class="divider"
        tabIndex={0}
        aria-label={label}
        aria-orientation={direction === "row" ? "vertical" : "horizontal"}
        aria-valuenow={Math.round(share.value)}
        aria-valuemin={MIN}
        aria-valuemax={MAX}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={onPointerMove}
        onKeyDown={onKeyDown}
        onDblClick={() => resize(initial)}
      />
      <div class="split-second">{children[1]}</div>
    </div>
  );
}
