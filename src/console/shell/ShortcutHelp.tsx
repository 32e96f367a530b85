import { Fragment, type VNode } from "preact";
import { Dialog } from "../ui/Dialog.tsx";

const SHORTCUTS: readonly (readonly [keys: string, effect: string])[] = [
  ["/", "Find equipment or a sensor"],
  [", .", "The tick before, the tick after"],
  ["[ ]", "The anomaly before, the anomaly after"],
  ["L", "Pause, or follow new ticks"],
  ["+ − 0", "Zoom the diagram in, out, or to fit"],
  ["← ↑ → ↓", "Pan the diagram, while it has the focus"],
  ["Esc", "Clear the selection, or leave the substation"],
  ["?", "This list"],
];

export function ShortcutHelp({ onClose }: { onClose: () => void }): VNode {
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose}>
      <dl class="facts">
        {SHORTCUTS.map(([keys, effect]) => (
          <Fragment key={keys}>
            <dt class="row">
              {keys.split(" ").map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>
            <dd>{effect}</dd>
          </Fragment>
        ))}
      </dl>
    </Dialog>
  );
}
