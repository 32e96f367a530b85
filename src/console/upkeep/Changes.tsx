import type { VNode } from "preact";
import type { ModelChangesFragment } from "../generated/operations.ts";
import { labelOf } from "../model/Names.ts";
import { Sentence } from "../model/Sentence.tsx";
import { useModel } from "../model/useModel.ts";
import { figure } from "../ui/format.ts";

const MOST_NAMED = 12;

function listed(items: readonly string[]): string {
  const more = items.length > MOST_NAMED ? ` and ${figure(items.length - MOST_NAMED, 0)} more` : "";
  return items.slice(0, MOST_NAMED).join(", ") + more;
}

/** How a model differs from the one before. */
export function Changes({ changes }: { changes: ModelChangesFragment }): VNode {
  const { names } = useModel();
  const { summary, renamed, strandedSensors, warnings } = changes;
  const facts = (["buses", "branches", "shunts"] as const).flatMap((list) =>
    (["added", "removed", "changed"] as const).map((how) => ({
      name: `${{ buses: "Buses", branches: "Branches", shunts: "Banks" }[list]} ${how}`,
      items: changes[list][how].map((id, at) => {
        // Until a revision is stored, the grid does not know what it adds.
        if (how === "added") return labelOf({ id, name: changes[list].addedNames.at(at) });
        return list === "shunts" ? names.inText(id) : names.label({ part: list === "buses" ? "bus" : "branch", id });
      }),
    })),
  );
  facts.push({
    name: "Branches that keep their id",
    items: renamed.map(({ id, inFile }) => `${id} (${inFile} in the file)`),
  });
  return (
    <div class="stack changes-made">
      <p>
        <Sentence text={summary} />
      </p>
      <dl class="facts">
        {facts.map(
          ({ name, items }) =>
            items.length > 0 && [<dt key={name}>{name}</dt>, <dd key={`${name} are`}>{listed(items)}</dd>],
        )}
      </dl>
      {strandedSensors.length > 0 && (
        <p class="reservation">
          <strong>Left with nothing to measure, and so ignored:</strong>{" "}
          {listed(strandedSensors.map(({ id }) => names.label({ part: "sensor", id })))}
        </p>
      )}
      {warnings.map((warning) => (
        <p key={warning} class="muted">
          <Sentence text={warning} />
        </p>
      ))}
    </div>
  );
}
