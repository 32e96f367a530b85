import "./explorer.css";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf, request } from "../requests/request.ts";
import { ExampleGridsDocument } from "../generated/operations.ts";
import { Fault } from "../ui/Fault.tsx";

/** GraphiQL, with examples on this grid or else on the first. It is larger than all the rest, so it is loaded only here. */
export function Explorer({ gridId }: { gridId: string | undefined }): VNode {
  const host = useRef<HTMLDivElement>(null);
  const [error, setError] = useState<string>();
  useEffect(() => {
    const mounting = Promise.all([
      import("./mountGraphiql.ts"),
      gridId ?? request(ExampleGridsDocument, {}).then(({ grids }) => grids.at(0)?.id),
    ])
      .then(([{ mountGraphiql }, example]) => host.current && mountGraphiql(host.current, example))
      .catch((thrown: unknown) => setError(messageOf(thrown)));
    return () => void mounting.then((unmount) => unmount?.());
  }, [gridId]);
  return (
    <main class="explorer">
      <Fault message={error} />
      <div ref={host} />
    </main>
  );
}
