import { standardKeymap } from "@codemirror/commands";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { effect } from "@preact/signals";
import type { Session } from "../session/session";
import { SavedText } from "./line-ends";
import { type Mark, MarkLayer } from "./marks";
import { pointing } from "./pointing";
import { scrollWithin } from "./scroll";

const marks = new MarkLayer();

/** The one change that turns `before` into `after`, so that the rest keeps its layout. */
function difference(before: string, after: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(before.length, after.length);
  let from = 0;
  while (from < shorter && before.charCodeAt(from) === after.charCodeAt(from)) from++;
  let kept = 0;
  while (
    kept < shorter - from &&
    before.charCodeAt(before.length - 1 - kept) === after.charCodeAt(after.length - 1 - kept)
  )
    kept++;
  return { from, to: before.length - kept, insert: after.slice(from, after.length - kept) };
}

/** A read-only CodeMirror, showing a session's output. */
export class OutputViewer {
  readonly #session: Session;
  readonly #view: EditorView;
  readonly #stops: (() => void)[];
  #saved = new SavedText("");
  #shown = "";

  constructor(parent: HTMLElement, session: Session) {
    const { provenance } = session;
    this.#session = session;
    const extensions = [
      marks.extension,
      highlightSpecialChars(),
      keymap.of([...standardKeymap, ...searchKeymap]),
      pointing(
        (position, by) => provenance.pointAtOutput(this.#saved.fromEditor(position), by),
        () => provenance.withdrawPointer(),
      ),
      EditorState.readOnly.of(true),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Expanded text", inputmode: "none", tabindex: "0" }),
    ];
    this.#view = new EditorView({ parent, extensions });
    this.#stops = [
      effect(() => this.#draw()),
      effect(() => this.#followCursor()),
      effect(() => this.#followStep()),
    ];
  }

  destroy(): void {
    for (const stop of this.#stops) stop();
    this.#view.destroy();
  }

  #draw(): void {
    const { shownOutput, provenance, stepping, upToDate } = this.#session;
    this.#setText(shownOutput.value);
    const list: Mark[] = provenance.finding.value.outputs.map((range) => ({
      ...range,
      class: "mark-linked",
    }));
    const written = stepping.state.value?.outputLength;
    if (written !== undefined && upToDate.value)
      list.push({ from: written, to: Infinity, class: "mark-unwritten" });
    this.#view.dispatch({ effects: marks.set(list, this.#saved) });
  }

  #setText(text: string): void {
    if (text === this.#saved.text) return;
    const shown = text.replace(/\r\n?/g, "\n");
    this.#view.dispatch({ changes: difference(this.#shown, shown) });
    this.#saved = new SavedText(text);
    this.#shown = shown;
  }

  #followCursor(): void {
    const { origin, outputs, by } = this.#session.provenance.finding.value;
    if (by === "cursor" && !origin && outputs[0])
      scrollWithin(this.#view, this.#saved.toEditor(outputs[0].from));
  }

  #followStep(): void {
    const written = this.#session.stepping.state.value?.outputLength;
    if (written !== undefined) scrollWithin(this.#view, this.#saved.toEditor(written));
  }
}
