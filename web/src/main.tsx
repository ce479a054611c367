import { render } from "preact";
import { App } from "./views/app";
import "./styles/theme.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/panes.css";
import "./styles/editor.css";
import "./styles/stepper.css";
import "./styles/board.css";
import "./styles/views.css";
import "./styles/phone.css";

const root = document.getElementById("app");
if (root) {
  root.replaceChildren();
  render(<App />, root);
}

if (import.meta.env.PROD && "serviceWorker" in navigator) {
  // It is refused in some private windows and frames; the page then works only online.
  addEventListener("load", () =>
    navigator.serviceWorker.register("service-worker.js").catch(() => undefined),
  );
}
