import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { request } from "../requests/request.ts";
import { CorrectBranchDocument, type GridHeadFragment, type ModelErrorFragment } from "../generated/operations.ts";
import { PlaceLink } from "../model/PlaceLink.tsx";
import { Sentence } from "../model/Sentence.tsx";
import { useModel } from "../model/useModel.ts";
import { AdminButton, type DialogProps } from "../ui/AdminButton.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { capitalised, figure } from "../ui/format.ts";
import { parseTime, toIso } from "../ui/time.ts";
import { FactorPlot } from "./plots.tsx";

interface Props {
  readonly grid: GridHeadFragment;
  readonly error: ModelErrorFragment;
}

export function ModelErrorCard({ grid, error }: Props): VNode {
  const { names } = useModel();
  const place = { part: "branch", id: error.branch.id } as const;
  const title = capitalised(names.phrase(place));
  return (
    <article class="diagnosis" aria-label={title}>
      <div>
        <h3 class="row">
          <PlaceLink {...place}>{title}</PlaceLink>{" "}
          <span class="badge warning">Wrong {error.parameter.toLowerCase()}</span>
        </h3>
        <p class="muted small">{names.describe(place)}</p>
        <p>
          <Sentence text={error.message} />
        </p>
        {error.evidence.length < 2 && (
          <p class="muted">Only the latest round of learning has found this. The next may take it back.</p>
        )}
        <AdminButton dialog={(props) => <Correct {...{ grid, error }} {...props} />}>Correct the model…</AdminButton>
      </div>
      <FactorPlot error={error} />
    </article>
  );
}

function Correct({ grid, error: { branch, parameter, factor, stdDev }, onClose }: Props & DialogProps): VNode {
  const { names } = useModel();
  // One time for every attempt, so that trying again after a lost answer does not multiply twice.
  const [from] = useState(() => toIso(Math.max(Date.now(), (parseTime(grid.revision.from ?? undefined) ?? 0) + 1)));
  const [typed, setTyped] = useState(factor.toPrecision(4));
  const work = (): Promise<unknown> =>
    request(CorrectBranchDocument, {
      grid: grid.id,
      from,
      correction: { branch: branch.id, parameter, factor: Number(typed) },
    });
  return (
    <Dialog
      title={`Correct ${names.phrase({ part: "branch", id: branch.id })}?`}
      action={{ name: "Correct", work }}
      onClose={onClose}
    >
      <label class="field">
        <span>Multiply its {parameter.toLowerCase()} by</span>
        <input
          type="number"
          step="any"
          required
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
      </label>
      <p>
        History says {figure(factor, 3)} ± {figure(stdDev, 3)}. If the branch's data sheet gives a better figure, use
        that.
      </p>
      <p class="muted">
        This makes a revision of the model, for scans from now on. Mend your own model file too, because the next one
        that you send replaces this correction.
      </p>
    </Dialog>
  );
}
