import type { DocumentTypeDecoration } from "@graphql-typed-document-node/core";
import { shelf } from "../state/shelf.ts";
import { Store } from "../state/Store.ts";

export type Operation<Data, Variables> = DocumentTypeDecoration<Data, Variables> & { toString: () => string };

interface Answer {
  readonly data?: unknown;
  readonly errors?: { readonly message: string; readonly extensions?: { readonly code?: string } }[];
}

export const ENDPOINT = new URL("graphql", document.baseURI);

export const UNREACHABLE = "The server cannot be reached.";

/** The key lasts as long as the tab, and is never put in an address. */
export const keys = shelf("session", "sessionStorage");
export const key = new Store(keys.getItem("key"));

/** The server's reason for refusing the key, once it has. */
export const keyRefusal = new Store<string | null>(null);

export function credentials(): Record<string, string> {
  return key.value === null ? {} : { authorization: `Bearer ${key.value}` };
}

/** The server's answer as it stands, errors included. */
export async function post(body: object, signal?: AbortSignal): Promise<Answer> {
  const headers = { "content-type": "application/json", ...credentials() };
  const response = await fetch(ENDPOINT, { method: "POST", headers, body: JSON.stringify(body), signal }).catch(() => {
    throw new Error(signal?.aborted ? "The server did not answer in time." : UNREACHABLE);
  });
  const answer = (await response.json().catch(() => {
    throw new Error(`The server's answer (HTTP ${response.status}) cannot be read.`);
  })) as Answer;
  const refusal = answer.errors?.find(({ extensions }) => extensions?.code === "UNAUTHENTICATED");
  if (refusal) keyRefusal.set(refusal.message);
  return answer;
}

/** Throws on any error, because a part of an answer could pass for the whole. */
export async function request<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  signal?: AbortSignal,
): Promise<Data> {
  const { data, errors } = await post({ query: operation.toString(), variables }, signal);
  if (errors) throw new Error([...new Set(errors.map(({ message }) => message))].join("\n"));
  return data as Data;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
