import { strToU8, unzipSync, zipSync } from "fflate";
import { type DiskFile, MAX_OPENED_BYTES, SETTINGS_FILE, worthReading } from "./disk";
import { FORMAT } from "./format";
import type { Workspace } from "./workspace";

export function packZip(workspace: Workspace, command: string): Blob {
  const { files, ...settings } = workspace;
  const manifest = { format: FORMAT, command, ...settings, files: files.map((file) => file.name) };
  const contents = [...files, { name: SETTINGS_FILE, text: `${JSON.stringify(manifest, null, 2)}\n` }];
  const zip = zipSync(Object.fromEntries(contents.map(({ name, text }) => [name, strToU8(text)])));
  return new Blob([zip.slice()], { type: "application/zip" });
}

export function unpackZip({ name, bytes }: DiskFile): DiskFile[] {
  let size = 0;
  let contents: Record<string, Uint8Array>;
  try {
    contents = unzipSync(bytes, {
      filter(file): boolean {
        if (file.name.endsWith("/") || !worthReading(file.name)) return false;
        size += Math.max(file.originalSize, file.size);
        return size <= MAX_OPENED_BYTES;
      },
    });
  } catch {
    throw new Error(`${name} is damaged, or is not a zip file.`);
  }
  if (size > MAX_OPENED_BYTES) throw new Error(`${name} unpacks to more than 64 MB. Use the command for it.`);
  return Object.entries(contents).map(([name, bytes]) => ({ name, bytes }));
}
