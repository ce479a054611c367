import type { VNode } from "preact";
import { Button } from "./button";
import { dismiss, notices } from "./notices";

export function NoticeBar(): VNode {
  return (
    <div class="notices" aria-live="polite">
      {Array.from(notices.value, ([topic, { text, isError, action }]) => (
        <div key={topic} class={isError ? "notice is-error" : "notice"} role={isError ? "alert" : undefined}>
          <p>{text}</p>
          {action && (
            <Button
              label={action.label}
              onClick={() => {
                dismiss(topic);
                action.run();
              }}
            />
          )}
          <Button label="Dismiss" icon="close" iconOnly onClick={() => dismiss(topic)} />
        </div>
      ))}
    </div>
  );
}
