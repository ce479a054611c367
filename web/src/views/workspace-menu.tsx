import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { supportFor } from "../dialect";
import { plural, shorten } from "../text";
import { Button } from "../ui/button";
import { notify } from "../ui/notices";
import { commandLine } from "../workspace/command";
import type { Desk } from "../workspace/desk";
import { loadAll, remove, type Slot, save } from "../workspace/storage";
import { chooseFromDisk, exportZip } from "../workspace/transfer";
import { createWorkspace, findFile } from "../workspace/workspace";
import { CopyField } from "./share";

interface Props {
  desk: Desk;
  close(): void;
}

function savedSlots(): Slot[] {
  try {
    return loadAll().slots;
  } catch {
    // The page already says that storage is unavailable.
    return [];
  }
}

function SavedWork({ desk, close }: Props): VNode {
  const slots = useSignal(savedSlots());
  const discard = (slot: Slot, name: string): void => {
    remove(slot);
    slots.value = savedSlots();
    const action = { label: "Undo", run: (): void => void save(slot.saved, slot) };
    notify(`discarded ${slot.id}`, { text: `Deleted the saved work ${name}.`, action });
  };
  const row = (slot: Slot): VNode => {
    const { workspace, updated, fromLink } = slot.saved;
    const name = workspace.entries[0] ?? "";
    const isOpen = slot.id === desk.slot.value?.id;
    const time = new Date(updated).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const facts = [
      workspace.dialect,
      plural(workspace.files.length, "file"),
      time,
      fromLink && "from a link",
      isOpen && "open now",
    ];
    const open = (): void => {
      desk.openSaved(slot);
      close();
    };
    return (
      <li key={slot.id} class="list-item">
        <button type="button" class="saved-work" aria-current={isOpen} onClick={open}>
          <code>{shorten(findFile(workspace, name)?.text.trim() || name, 80)}</code>
          <small>{facts.filter(Boolean).join(" · ")}</small>
        </button>
        <Button
          label={`Delete the work of ${time}`}
          icon="delete"
          iconOnly
          unavailable={isOpen}
          onClick={() => discard(slot, name)}
        />
      </li>
    );
  };
  return (
    <>
      <h3>Saved in this browser</h3>
      {slots.value.length === 0 && <p class="muted">Whatever you edit is saved here as you type.</p>}
      <ul class="plain">{slots.value.map(row)}</ul>
    </>
  );
}

function startEmpty(desk: Desk): void {
  const { dialect } = desk.session.workspace.peek();
  const [name = "main.txt"] = Object.keys(supportFor(dialect).examples[0].files);
  desk.openNew(createWorkspace(dialect, { files: { [name]: "" } }), "Started a new workspace.");
}

export function WorkspaceMenu({ desk, close }: Props): VNode {
  const { session } = desk;
  const closingAfter = (action: () => void) => (): void => {
    action();
    close();
  };
  return (
    <>
      <div class="menu-actions">
        <Button label="New" icon="add" onClick={closingAfter(() => startEmpty(desk))} />
        <Button label="Export zip" icon="download" onClick={() => exportZip(session)} />
        <Button
          label="Open files or a zip"
          icon="open"
          onClick={closingAfter(() => chooseFromDisk(desk, "files"))}
        />
        <Button
          label="Open a folder"
          icon="folder"
          onClick={closingAfter(() => chooseFromDisk(desk, "folder"))}
        />
      </div>
      <p class="muted">Or drop them on the page. Nothing is uploaded.</p>
      <CopyField
        label="Command line"
        action="Copy command"
        text={commandLine(session.workspace.value, session.dialect.value)}
      />
      <p class="muted">Run it in the unpacked zip to get the same result.</p>
      <SavedWork desk={desk} close={close} />
    </>
  );
}
