import { choiceOf } from "../state/address.ts";

export const VIEWS = {
  network: "Network",
  tables: "Tables",
  anomalies: "Anomalies",
  upkeep: "Upkeep",
  replay: "Replay",
  api: "API",
};

export type View = keyof typeof VIEWS;

export function viewOf(given: string | undefined): View {
  return choiceOf(VIEWS, given) ?? "network";
}
