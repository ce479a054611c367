import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Pointing } from "../session/provenance";

/** The position of the character under the pointer, if it is over one. */
function characterAt(view: EditorView, { clientX: x, clientY: y }: MouseEvent): number | undefined {
  const nearest = view.posAtCoords({ x, y });
  if (nearest === null) return undefined;
  // A character is one or two units long, and the nearest boundary may be either of its ends.
  return [nearest, nearest - 1, nearest - 2].find((position) => {
    if (position < 0 || /^[\udc00-\udfff]/.test(view.state.sliceDoc(position, position + 1))) return false;
    const box = view.coordsForChar(position);
    return box !== null && box.left <= x && x <= box.right && box.top - 4 <= y && y <= box.bottom + 4;
  });
}

/** The character after the cursor, or at the end of a line the one before it. */
function characterAtCursor({ state }: EditorView): number {
  const { head } = state.selection.main;
  const line = state.doc.lineAt(head);
  if (head < line.to || line.length === 0) return head;
  return head - (/[\udc00-\udfff]/.test(state.sliceDoc(head - 1, head)) ? 2 : 1);
}

/** Reports the character that the user points at, with the pointer or the cursor. */
export function pointing(point: (position: number, by: Pointing) => void, withdraw: () => void): Extension {
  let hovered: number | undefined;
  const hover = (position: number | undefined): void => {
    if (position === hovered) return;
    hovered = position;
    if (position === undefined) withdraw();
    else point(position, "pointer");
  };
  return [
    EditorView.domEventObservers({
      mousemove: (event, view) => hover(event.buttons === 0 ? characterAt(view, event) : undefined),
      mouseleave: () => hover(undefined),
      click: (event, view) => point(characterAt(view, event) ?? characterAtCursor(view), "cursor"),
    }),
    EditorView.updateListener.of(({ transactions, view }) => {
      const byKeyboard = transactions.some(
        (it) => it.isUserEvent("select") && !it.isUserEvent("select.pointer"),
      );
      if (byKeyboard) point(characterAtCursor(view), "cursor");
    }),
  ];
}
