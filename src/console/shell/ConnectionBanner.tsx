import type { VNode } from "preact";
import { lostSince } from "../requests/connection.ts";
import { useStore } from "../state/Store.ts";
import { signedTime } from "../ui/time.ts";

export function ConnectionBanner(): VNode | null {
  const since = useStore(lostSince);
  return since === null ? null : (
    <p class="banner alarm" role="alert">
      <strong>Connection lost</strong> since {signedTime(since)}. What you see may be out of date. Reconnecting…
    </p>
  );
}
