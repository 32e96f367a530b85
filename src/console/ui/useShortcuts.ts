import { useLayoutEffect } from "preact/hooks";

/** Keys that act anywhere on the page, unless somebody is typing or a dialog is open. */
export function useShortcuts(actions: Readonly<Partial<Record<string, () => void>>>): void {
  useLayoutEffect(() => {
    const act = (event: KeyboardEvent): void => {
      const action = actions[event.key];
      // Many keyboards reach the brackets by AltGr, which Windows reports as Ctrl and Alt.
      const chord = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
      const typing = (event.target as Element).closest("input:not([type=range]), textarea, select, dialog");
      if (!action || chord || typing) return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", act);
    return () => removeEventListener("keydown", act);
  });
}
