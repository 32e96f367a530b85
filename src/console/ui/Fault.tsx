import type { VNode } from "preact";

/** An error in the server's own words, which name the cause and the cure. */
export function Fault({ message }: { message: string | null | undefined }): VNode | null {
  return message ? (
    <p class="fault" role="alert">
      {message}
    </p>
  ) : null;
}
