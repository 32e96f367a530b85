import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { chooseZone, LOCAL_ZONE, zone } from "../state/preferences.ts";
import { useStore } from "../state/Store.ts";

export function ZoneSelect(): VNode {
  const shown = useStore(zone);
  const options = useMemo(
    () =>
      [...new Set([LOCAL_ZONE, "UTC", ...Intl.supportedValuesOf("timeZone"), shown])].map((name) => (
        <option key={name} value={name}>
          {name.replaceAll("_", " ")}
        </option>
      )),
    [shown],
  );
  return (
    <label class="zone">
      Times in
      <select value={shown} onChange={({ currentTarget }) => chooseZone(currentTarget.value)}>
        {options}
      </select>
    </label>
  );
}
