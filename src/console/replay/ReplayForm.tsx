import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { request } from "../requests/request.ts";
import { useAction } from "../requests/useAction.ts";
import { type GridHeadFragment, StartReplayDocument } from "../generated/operations.ts";
import { address, choiceOf, visit } from "../state/address.ts";
import { Choice } from "../ui/Choice.tsx";
import { Fault } from "../ui/Fault.tsx";
import { DAY_MS, SECOND_MS, toIso } from "../ui/time.ts";
import { TimeField } from "../ui/TimeField.tsx";
import { METHODS, SETUPS, SOLVERS } from "./describe.tsx";

/** It begins with the grid's own settings and its last day. */
export function ReplayForm({ grid: { id, settings }, latest }: { grid: GridHeadFragment; latest: number }): VNode {
  const end = (Math.floor(latest / SECOND_MS) + 1) * SECOND_MS;
  const [from, setFrom] = useState<number | undefined>(end - DAY_MS);
  const [to, setTo] = useState<number | undefined>(end);
  const [method, setMethod] = useState(settings.method);
  const [solver, setSolver] = useState(settings.solver);
  const [setup, setSetup] = useState(choiceOf(SETUPS, address.value.setup) ?? "ORIGINAL");
  const [rate, setRate] = useState(String(settings.falseAlarmRate));
  const { run, busy, error } = useAction();

  const start = async (): Promise<void> => {
    if (from === undefined || to === undefined) throw new Error("Give the period's start and end.");
    const chosen = { method, solver, falseAlarmRate: method === "PAPER" ? undefined : Number(rate) };
    const { startReplay } = await request(StartReplayDocument, {
      grid: id,
      from: toIso(from),
      to: toIso(to),
      settings: chosen,
      setup,
    });
    visit({ ...address.value, replay: startReplay.id });
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    run(start);
  };
  return (
    <form class="card padded stack" aria-label="New replay" onSubmit={submit}>
      <h2>New replay</h2>
      <p class="muted">Estimates stored scans again. The grid's own ticks do not change.</p>
      <TimeField label="From" required value={from} onChange={setFrom} />
      <TimeField label="Up to" required value={to} onChange={setTo} />
      <div class="field">
        <span>Sensors and model</span>
        <Choice label="Sensors and model" names={SETUPS} value={setup} onChange={setSetup} />
      </div>
      <div class="row wrap">
        <div class="field">
          <span>Method</span>
          <Choice label="Method" names={METHODS} value={method} onChange={setMethod} />
        </div>
        <div class="field push">
          <span>Solver</span>
          <Choice label="Solver" names={SOLVERS} value={solver} onChange={setSolver} />
        </div>
      </div>
      <label class="field">
        <span>False alarm rate, as a share of clean ticks</span>
        <input
          type="number"
          step="any"
          required
          disabled={method === "PAPER"}
          value={rate}
          onInput={({ currentTarget }) => setRate(currentTarget.value)}
        />
      </label>
      <Fault message={error} />
      <button class="button primary" disabled={busy}>
        Start replay
      </button>
    </form>
  );
}
