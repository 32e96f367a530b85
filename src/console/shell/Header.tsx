import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { forgetKey, session } from "../requests/session.ts";
import { address, type Address } from "../state/address.ts";
import { chooseTheme, theme } from "../state/preferences.ts";
import { useStore } from "../state/Store.ts";
import { IconButton } from "../ui/Icon.tsx";
import { Link } from "../ui/Link.tsx";
import { useShortcuts } from "../ui/useShortcuts.ts";
import { ShortcutHelp } from "./ShortcutHelp.tsx";
import { type View, viewOf, VIEWS } from "./views.ts";
import { ZoneSelect } from "./ZoneSelect.tsx";

export function Header(): VNode {
  const current = useStore(session);
  const { grid, view, time } = useStore(address);
  const otherTheme = useStore(theme) === "dark" ? "light" : "dark";
  const [helping, setHelping] = useState(false);
  useShortcuts({ "?": () => setHelping(true) });

  const tab = (name: View, label = VIEWS[name]): VNode => {
    const to: Address = { grid, time, view: name === "network" ? undefined : name };
    return (
      <Link key={name} to={to} current={name === viewOf(view)}>
        {label}
      </Link>
    );
  };
  return (
    <header class="header">
      <Link class="brand" to={{}}>
        <img src="icon.svg" alt="" />
        Gridtruth
      </Link>
      {current.stage === "open" && (
        <>
          {grid !== undefined && <h1 class="grid-name">{grid}</h1>}
          <nav class="tabs" aria-label="Views">
            {grid === undefined
              ? [tab("network", "Grids"), tab("api")]
              : (Object.keys(VIEWS) as View[]).map((name) => tab(name))}
          </nav>
        </>
      )}
      <div class="row push">
        <ZoneSelect />
        <IconButton icon="keyboard" label="Keyboard shortcuts" onClick={() => setHelping(true)} />
        <IconButton icon={otherTheme} label={`Use the ${otherTheme} theme`} onClick={() => chooseTheme(otherTheme)} />
        {current.stage === "open" && current.viewer.keyRequired && (
          <>
            <span class="muted">{current.viewer.name}</span>
            <button class="button" onClick={() => forgetKey()}>
              Sign out
            </button>
          </>
        )}
      </div>
      {helping && <ShortcutHelp onClose={() => setHelping(false)} />}
    </header>
  );
}
