import { effect, signal } from "@preact/signals";
import type { VNode } from "preact";
import { recall, remember } from "../workspace/storage";
import { Button } from "./button";

const systemQuery = matchMedia("(prefers-color-scheme: dark)");
const systemIsDark = signal(systemQuery.matches);
systemQuery.addEventListener("change", () => {
  systemIsDark.value = systemQuery.matches;
});

/** `light`, `dark`, or empty to follow the system. */
const chosen = signal(recall("localStorage", "theme") ?? "");
effect(() => {
  document.documentElement.dataset.theme = chosen.value;
});

export function ThemeButton(): VNode {
  const isDark = chosen.value ? chosen.value === "dark" : systemIsDark.value;
  const toggle = (): void => {
    const other = isDark ? "light" : "dark";
    chosen.value = isDark === systemIsDark.value ? other : "";
    remember("localStorage", "theme", chosen.value);
  };
  return <Button label="Dark theme" icon="theme" iconOnly pressed={isDark} onClick={toggle} />;
}
