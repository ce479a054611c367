import type { ChangeSet, Text } from "@codemirror/state";

/** How many of the sorted numbers satisfy a test that holds for a prefix of them. */
function countWhile(sorted: number[], holds: (value: number, index: number) => boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(sorted[middle] ?? 0, middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * A text with its line ends as saved. CodeMirror counts every line end as one unit, while the engine
 * counts CRLF as two, so this converts offsets, and applies edits without touching other lines' ends.
 */
export class SavedText {
  readonly text: string;
  readonly #crlfOffsets: number[] = [];

  constructor(text: string) {
    this.text = text;
    for (let at = text.indexOf("\r\n"); at >= 0; at = text.indexOf("\r\n", at + 2))
      this.#crlfOffsets.push(at);
  }

  toEditor(offset: number): number {
    const inside = Math.min(offset, this.text.length);
    return inside - countWhile(this.#crlfOffsets, (at) => at < inside);
  }

  fromEditor(position: number): number {
    return position + countWhile(this.#crlfOffsets, (at, earlier) => at - earlier < position);
  }

  /** The text after an edit that gave `document`. New lines end as the first line does. */
  edited(changes: ChangeSet, document: Text): SavedText {
    const lineEnd = /\r\n?|\n/.exec(this.text)?.[0] ?? "\n";
    let text = "";
    let copied = 0;
    changes.iterChanges((from, to, _newFrom, _newTo, inserted) => {
      text +=
        this.text.slice(copied, this.fromEditor(from)) + inserted.sliceString(0, inserted.length, lineEnd);
      copied = this.fromEditor(to);
    });
    const edited = new SavedText(text + this.text.slice(copied));
    // Among mixed line ends, an edit can bring a CR and an LF together, making two lines one.
    const fused = edited.toEditor(edited.text.length) !== document.length;
    return fused ? new SavedText(document.sliceString(0, document.length, lineEnd)) : edited;
  }
}
