import { useSignal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useId, useRef } from "preact/hooks";
import { Button, type ButtonProps } from "./button";

interface PopoverProps {
  button: ButtonProps;
  /** The panel's heading and accessible name. */
  title: string;
  /** Drawn only while the panel is open. */
  children(close: () => void): ComponentChildren;
}

const MARGIN = 8;

/** Puts the panel under the button, or over it in the lower half of the window. */
function place(panel: HTMLElement, button: DOMRect): void {
  const below = button.top < innerHeight / 2;
  const room = below ? innerHeight - button.bottom : button.top;
  panel.style.top = below ? `${button.bottom + MARGIN}px` : "auto";
  panel.style.bottom = below ? "auto" : `${innerHeight - button.top + MARGIN}px`;
  panel.style.maxHeight = `${room - 2 * MARGIN}px`;
  panel.style.setProperty("--anchor", `${button.left}px`);
}

/** A button and the panel that it opens. The rest of the page stays usable. */
export function Popover({ button, title, children }: PopoverProps): VNode {
  const id = useId();
  const open = useSignal(false);
  const panel = useRef<HTMLDivElement>(null);
  const close = (): void => panel.current?.hidePopover();
  const onBeforeToggle = (event: ToggleEvent): void => {
    open.value = event.newState === "open";
    const anchor = panel.current?.previousElementSibling;
    if (panel.current && anchor) place(panel.current, anchor.getBoundingClientRect());
  };
  return (
    <>
      <Button {...button} popoverTarget={id} />
      <div
        ref={panel}
        id={id}
        class="popover"
        popover="auto"
        role="dialog"
        aria-label={title}
        onBeforeToggle={onBeforeToggle}
      >
        {open.value && (
          <>
            <div class="popover-head">
              <h2>{title}</h2>
              <Button label="Close" icon="close" iconOnly onClick={close} />
            </div>
            {children(close)}
          </>
        )}
      </div>
    </>
  );
}
