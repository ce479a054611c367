import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { useChanges } from "../changes/use-changes";
import type { Location } from "../engine/api";
import { downloads } from "../engine/runner";
import type { Session } from "../session/session";
import { formatNumber, shorten } from "../text";
import { Button, CopyButton } from "../ui/button";
import { Icon } from "../ui/icon";
import { download } from "../workspace/disk";
import { exportBundle } from "../workspace/transfer";
import { extensionOf, findFile, stemOf } from "../workspace/workspace";
import { OutputText } from "./editors";
import { ChainLinks, LocationLink } from "./links";

const MOMENT_MS = 300;

function Download(): VNode {
  const all = [...downloads.value.values()];
  const sum = (part: "received" | "total"): number => all.reduce((sum, progress) => sum + progress[part], 0);
  const size = sum("total") > 0 ? `, ${(Math.ceil(sum("total") / 1e5) / 10).toFixed(1)} MB` : "";
  return (
    <label class="after-a-moment inline-field">
      Fetching LaTeX{size} <progress max={sum("total") || 1} value={sum("received")} />
    </label>
  );
}

/**
 * Whether `holds` has been true for a moment. The class `after-a-moment` would start an animation at every
 * keystroke, and Chromium can then hold the engine's answer back for a frame.
 */
function useHasLasted(holds: boolean): boolean {
  const hasLasted = useSignal(false);
  useLayoutEffect(() => {
    if (!holds) return;
    const timer = setTimeout(() => {
      hasLasted.value = true;
    }, MOMENT_MS);
    return () => {
      clearTimeout(timer);
      hasLasted.value = false;
    };
  }, [holds, hasLasted]);
  return holds && hasLasted.value;
}

export function OutputStatus({ session }: { session: Session }): VNode {
  const { length } = session.output.value;
  const shown = session.shownOutput.value.length;
  const { OutputNote } = session.support.value;
  const isFetching = downloads.value.size > 0;
  const isSlow = useHasLasted(session.busy.value && !isFetching);
  return (
    <p class="output-status">
      {session.failed.value && (
        <span class="badge is-warning">
          <Icon name="warning" />
          <span>
            {length > 0 ? "Out of date" : "Stopped"}
            <span class="if-room">{length > 0 ? ": last good result" : " by a problem"}</span>
          </span>
        </span>
      )}
      {length > shown && (
        <span title="Copy and Download give all of it.">
          Showing the first {formatNumber(shown)} of {formatNumber(length)} characters
        </span>
      )}
      {OutputNote && !session.failed.value && !isFetching && !isSlow && <OutputNote session={session} />}
      {isFetching && <Download />}
      {isSlow && <span>{session.expansion.value ? "Expanding…" : "Loading…"}</span>}
    </p>
  );
}

/** Quotes the source of some output if its file is not in the editor, where it would be highlighted. */
function Quotation({ session, source }: { session: Session; source: Location }): VNode | null {
  const file = findFile(session.workspace.value, source.file);
  if (!file || file === session.file.value) return null;
  return <code class="mark-linked">{shorten(file.text.slice(source.from, source.to), 30)}</code>;
}

export function OriginBar({ session }: { session: Session }): VNode {
  const { origin } = session.provenance.finding.value;
  const canPoint = !session.failed.value && !session.isRewritten.value && session.output.value !== "";
  return (
    <div class="pane-foot origin" aria-live="polite">
      {origin ? (
        <>
          <span>From</span>
          {origin.source ? (
            <LocationLink session={session} location={origin.source} />
          ) : (
            <span>the engine</span>
          )}
          {origin.source && <Quotation session={session} source={origin.source} />}
          {origin.chain.steps.length > 0 && <span>through</span>}
          {origin.chain.steps.length > 0 && <ChainLinks session={session} chain={origin.chain} />}
        </>
      ) : (
        canPoint && <p aria-hidden="true">Point or click to see where text came from.</p>
      )}
    </div>
  );
}

function downloadOutput(session: Session): void {
  const entry = session.workspace.peek().entries[0] ?? "output";
  const name = `${stemOf(entry)}.expanded.${extensionOf(entry) || "txt"}`;
  download(name, new Blob([session.output.peek()], { type: "application/octet-stream" }));
}

export function OutputPane({ session }: { session: Session }): VNode {
  const showsChanges = useSignal(false);
  const changes = useChanges(session, showsChanges);
  const { bundleLabel } = session.support.value;
  const toggleChanges = (): void => {
    showsChanges.value = !showsChanges.value;
  };
  return (
    <div class="pane output-pane">
      <div class="pane-head">
        <h2>Output</h2>
        <OutputStatus session={session} />
        <Button
          label="Changes"
          title="Mark what differs from the input"
          class="quiet toggle"
          icon="changes"
          pressed={showsChanges.value}
          onClick={toggleChanges}
        />
        <CopyButton label="Copy" class="quiet" text={() => session.output.peek()} />
        <Button label="Download" class="quiet" icon="download" onClick={() => downloadOutput(session)} />
        {bundleLabel && (
          <Button
            label={bundleLabel}
            title="Download the document with just the files that it needs"
            class="quiet"
            icon="folder"
            unavailable={!session.upToDate.value}
            onClick={() => exportBundle(session)}
          />
        )}
      </div>
      <OutputText session={session} changes={changes} />
      <OriginBar session={session} />
    </div>
  );
}
