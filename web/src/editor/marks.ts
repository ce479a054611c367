import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Range } from "../engine/api";
import type { SavedText } from "./line-ends";

/** A stretch of text to style, in the engine's offsets. */
export interface Mark extends Range {
  class: string;
  title?: string;
}

/** A set of marks that is replaced as a whole, and moves with the text until then. */
export class MarkLayer {
  readonly #replace = StateEffect.define<DecorationSet>();
  readonly extension: Extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) =>
      effects.find((effect) => effect.is(this.#replace))?.value ?? marks.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  set(marks: Mark[], text: SavedText): StateEffect<DecorationSet> {
    const ranges = marks.flatMap((mark) => {
      const from = text.toEditor(mark.from);
      const to = text.toEditor(mark.to);
      const attributes = mark.title ? { title: mark.title } : undefined;
      return from < to ? Decoration.mark({ class: mark.class, attributes }).range(from, to) : [];
    });
    return this.#replace.of(Decoration.set(ranges, true));
  }
}
