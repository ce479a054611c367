import { EditorView } from "@codemirror/view";

/** Brings a position into the editor's view without scrolling the page around it. */
export function scrollWithin(view: EditorView, position: number): void {
  const ancestors: [element: HTMLElement, top: number][] = [];
  for (let element = view.dom.parentElement; element; element = element.parentElement) {
    ancestors.push([element, element.scrollTop]);
  }
  view.dispatch({ effects: EditorView.scrollIntoView(position, { yMargin: 32 }) });
  // CodeMirror scrolls in the coming frame; this runs after it and before the paint.
  requestAnimationFrame(() => {
    for (const [element, top] of ancestors) element.scrollTop = top;
  });
}
