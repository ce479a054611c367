import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { addFile, deleteFile, freeName, renameFile } from "../session/files";
import type { Session } from "../session/session";
import { Button } from "../ui/button";
import { extensionOf } from "../workspace/workspace";
import { Editor } from "./editors";
import { FileTabs } from "./file-tabs";
import { NameForm } from "./name-form";

type Naming = "add" | "rename";

function FileNamer({ session, naming, onDone }: { session: Session; naming: Naming; onDone(): void }): VNode {
  const current = session.file.value;
  const { files } = session.workspace.value;
  const adding = naming === "add";
  const finish = (name?: string): void => {
    if (name !== undefined && adding) addFile(session, name);
    if (name !== undefined && !adding) renameFile(session, current.name, name);
    onDone();
  };
  return (
    <NameForm
      key={naming + current.name}
      initial={adding ? freeName(session, `new.${extensionOf(current.name) || "txt"}`) : current.name}
      others={files.filter((file) => adding || file !== current)}
      action={adding ? "Create" : "Save name"}
      onDone={finish}
    />
  );
}

function EntryHint({ session }: { session: Session }): VNode | null {
  const { name } = session.file.value;
  if (session.workspace.value.entries.includes(name)) return null;
  return (
    <div class="pane-foot">
      <p>This file counts only where another includes it.</p>
      <Button
        class="link"
        label="Expand this file instead"
        onClick={() => session.update({ entries: [name] })}
      />
    </div>
  );
}

export function InputPane({ session, onOpen }: { session: Session; onOpen(): void }): VNode {
  const naming = useSignal<Naming | undefined>(undefined);
  const pane = useRef<HTMLDivElement>(null);
  const begin = (task: Naming) => (): void => {
    naming.value = task;
  };
  const finish = (): void => {
    naming.value = undefined;
    pane.current?.querySelector<HTMLElement>(".cm-content")?.focus();
  };
  const isOnlyFile = session.workspace.value.files.length === 1;
  return (
    <div ref={pane} class="pane input-pane">
      <div class="pane-head">
        <h2>Input</h2>
        <FileTabs session={session} onDoubleClick={begin("rename")} />
        <Button label="Add file" icon="add" iconOnly onClick={begin("add")} />
        <span class="spacer" />
        <Button label="Open from disk" icon="open" iconOnly onClick={onOpen} />
        <Button label="Rename file" icon="rename" iconOnly onClick={begin("rename")} />
        <Button
          label="Delete file"
          icon="delete"
          iconOnly
          unavailable={isOnlyFile}
          onClick={() => deleteFile(session)}
        />
      </div>
      {naming.value && <FileNamer session={session} naming={naming.value} onDone={finish} />}
      <Editor session={session} />
      <EntryHint session={session} />
    </div>
  );
}
