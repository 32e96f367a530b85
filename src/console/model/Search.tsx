import "./search.css";
import type { VNode } from "preact";
import { useId, useMemo, useRef, useState } from "preact/hooks";
import type { Place } from "../state/address.ts";
import { Icon } from "../ui/Icon.tsx";
import { useShortcuts } from "../ui/useShortcuts.ts";
import { findPlaces } from "./findPlaces.ts";
import { useModel } from "./useModel.ts";

interface Props {
  /** Whether substations are found too. */
  readonly substations?: boolean;
  readonly onPick: (place: Place) => void;
}

const LABEL = "Find equipment or a sensor";

export function Search({ substations = true, onPick }: Props): VNode {
  const model = useModel();
  const [text, setText] = useState("");
  const [active, setActive] = useState(0);
  const input = useRef<HTMLInputElement>(null);
  const list = useId();
  const matches = useMemo(
    () => findPlaces(text, model).filter(({ place }) => substations || place.part !== "substation"),
    [text, model],
  );
  useShortcuts({ "/": () => input.current?.focus() });

  const type = (typed: string): void => {
    setText(typed);
    setActive(0);
  };
  const pick = (place: Place | undefined): void => {
    type("");
    // Gives the keys back to the page's shortcuts.
    input.current?.blur();
    if (place) onPick(place);
  };
  const press = (event: KeyboardEvent): void => {
    if (event.key === "ArrowDown") setActive(Math.max(0, Math.min(active + 1, matches.length - 1)));
    else if (event.key === "ArrowUp") setActive(Math.max(active - 1, 0));
    else if (event.key === "Enter" && matches.length > 0) pick(matches[active].place);
    else if (event.key === "Escape") pick(undefined);
    else return;
    event.preventDefault();
  };

  return (
    <div class="search">
      <Icon name="search" />
      <input
        ref={input}
        class="input"
        role="combobox"
        aria-label={LABEL}
        placeholder={LABEL}
        aria-expanded={text !== ""}
        aria-controls={list}
        aria-activedescendant={matches.length > 0 ? `${list}-${active}` : undefined}
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => type(currentTarget.value)}
        onKeyDown={press}
        onBlur={() => type("")}
      />
      <kbd>/</kbd>
      <ul
        id={list}
        role="listbox"
        aria-label="Matches"
        hidden={text === ""}
        onMouseDown={(event) => event.preventDefault()}
      >
        {matches.map((match, index) => (
          <li
            key={index}
            id={`${list}-${index}`}
            role="option"
            aria-selected={index === active}
            onClick={() => pick(match.place)}
          >
            <span class="search-part">{match.kind}</span> <strong>{match.label}</strong>{" "}
            <span class="muted">{match.description}</span>
          </li>
        ))}
        {matches.length === 0 && <li class="muted">Nothing has this name or id.</li>}
      </ul>
    </div>
  );
}
