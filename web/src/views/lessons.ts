import type { ComponentType } from "preact";

const views = import.meta.glob<ComponentType<{ lesson: string }>>("../lessons/view.tsx", {
  import: "default",
});

/** Fetches the view for `#lesson=NAME`. `NAME` is empty for the list of lessons. */
export const loadLessons = Object.values(views)[0];
