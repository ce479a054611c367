import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface TabsProps {
  label: string;
  tabs: { id: string; content: ComponentChildren; class?: string; title?: string }[];
  selected: string;
  onSelect(id: string): void;
  onDoubleClick?(): void;
}

export function Tabs({ label, tabs, selected, onSelect, onDoubleClick }: TabsProps): VNode {
  const list = useRef<HTMLDivElement>(null);
  const index = tabs.findIndex((tab) => tab.id === selected);
  useEffect(() => {
    const tab = list.current?.children[index];
    if (!list.current || !(tab instanceof HTMLElement)) return;
    const leftmost = tab.offsetLeft + tab.offsetWidth - list.current.clientWidth;
    list.current.scrollLeft = Math.min(tab.offsetLeft, Math.max(leftmost, list.current.scrollLeft));
  }, [index]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const wanted = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const next = (wanted + tabs.length) % tabs.length;
    onSelect(tabs[next]?.id ?? selected);
    list.current?.querySelectorAll("button")[next]?.focus();
  };
  return (
    <div ref={list} class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map((tab) => (
        <button
          key={tab.id}
          type="button"
          role="tab"
          class={tab.class}
          title={tab.title}
          aria-selected={tab.id === selected}
          tabIndex={tab.id === selected ? 0 : -1}
          onClick={() => onSelect(tab.id)}
          onDblClick={onDoubleClick}
        >
          {tab.content}
        </button>
      ))}
    </div>
  );
}
