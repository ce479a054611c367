// The code for opening and exporting is fetched when it is first used.
import type { Session } from "../session/session";
import { messageOf } from "../text";
import { notify } from "../ui/notices";
import { commandLine } from "./command";
import type { Desk } from "./desk";
import { type Chosen, download } from "./disk";
import { stemOf } from "./workspace";

function report(error: unknown): void {
  notify("files", { text: messageOf(error), isError: true });
}

export function openFromDisk(desk: Desk, chosen: Chosen[] | Promise<Chosen[]>): void {
  Promise.all([import("./open"), chosen])
    .then(([{ openChosen }, files]) => openChosen(desk, files))
    .catch(report);
}

export function exportZip(session: Session): void {
  const workspace = session.workspace.peek();
  const command = commandLine(workspace, session.dialect.peek());
  import("./zip")
    .then(({ packZip }) =>
      download(`${stemOf(workspace.entries[0] ?? "workspace")}.zip`, packZip(workspace, command)),
    )
    .catch(report);
}
