import { ViewerDocument, type ViewerQuery } from "../generated/operations.ts";
import { Store, useStore } from "../state/Store.ts";
import { connect, disconnect } from "./connection.ts";
import { key, keyRefusal, keys, messageOf, request, UNREACHABLE } from "./request.ts";

type Session =
  | { readonly stage: "starting"; readonly fault?: string }
  | { readonly stage: "needsKey"; readonly fault?: string }
  | { readonly stage: "open"; readonly viewer: ViewerQuery["viewer"] };

const RETRY_MS = 2000;

export const session = new Store<Session>({ stage: "starting" });

keyRefusal.follow((refusal) => {
  if (refusal !== null) forgetKey(refusal);
});

/** Finds out whether a key is needed and what the caller may do, trying until the server answers. */
export async function beginSession(): Promise<void> {
  try {
    if (key.value === null && (await keyIsRequired())) session.set({ stage: "needsKey" });
    else await enter();
  } catch (error) {
    if (session.value.stage !== "starting") return;
    session.set({ stage: "starting", fault: messageOf(error) });
    setTimeout(() => void beginSession(), RETRY_MS);
  }
}

export async function offerKey(text: string): Promise<void> {
  // Anything else cannot go in a header.
  if (!/^[!-~]+$/.test(text)) {
    forgetKey("That is not a key: a key has no spaces or accents.");
    return;
  }
  keyRefusal.set(null);
  key.set(text);
  keys.setItem("key", text);
  await enter().catch((error: unknown) => forgetKey(messageOf(error)));
}

export function forgetKey(fault?: string): void {
  disconnect();
  key.set(null);
  keys.removeItem("key");
  session.set({ stage: "needsKey", fault });
}

export function useIsAdmin(): boolean {
  const current = useStore(session);
  return current.stage === "open" && current.viewer.role === "ADMIN";
}

async function keyIsRequired(): Promise<boolean> {
  try {
    const response = await fetch(new URL("health", document.baseURI));
    return ((await response.json()) as { keyRequired: boolean }).keyRequired;
  } catch {
    throw new Error(UNREACHABLE);
  }
}

async function enter(): Promise<void> {
  const { viewer } = await request(ViewerDocument, {});
  if (viewer.role === "GATEWAY") {
    forgetKey("That key may only send scans. Use an analyst's or an admin's.");
  } else {
    connect();
    session.set({ stage: "open", viewer });
  }
}
