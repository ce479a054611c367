import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { Session } from "../session/session";
import { Icon } from "../ui/icon";
import { Tabs } from "../ui/tabs";

export function FileTabs({ session, onDoubleClick }: { session: Session; onDoubleClick?(): void }): VNode {
  const { files, entries } = session.workspace.value;
  const faulty = useComputed(
    () => session.expansion.value?.diagnostics.find(({ severity }) => severity === "error")?.location?.file,
  ).value;
  const linked = session.provenance.finding.value.origin?.source?.file;
  const tabs = files.map(({ name }) => {
    const place = entries.indexOf(name) + 1;
    return {
      id: name,
      class: files.length > 1 && name === linked ? "is-linked" : undefined,
      title:
        place > 0 ? `Entry file ${place} of ${entries.length}` : "Counts only where another file includes it",
      content: (
        <>
          {files.length > 1 && place > 0 && (
            <span class="entry-badge" aria-hidden="true" data-place={entries.length > 1 ? place : "▸"} />
          )}
          {name}
          {name === faulty && <Icon name="error" />}
        </>
      ),
    };
  });
  const select = (name: string): void => {
    session.activeName.value = name;
  };
  return (
    <Tabs
      label="Files"
      tabs={tabs}
      selected={session.file.value.name}
      onSelect={select}
      onDoubleClick={onDoubleClick}
    />
  );
}
