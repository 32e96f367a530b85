import { choiceOf } from "../state/address.ts";

export const VIEWS = { network: "Network", anomalies: "Anomalies", replay: "Replay", api: "API" };

export type View = keyof typeof VIEWS;

export function viewOf(given: string | undefined): View {
  return choiceOf(VIEWS, given) ?? "network";
}
