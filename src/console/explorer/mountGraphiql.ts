import "graphiql/style.css";
import { GraphiQL, type GraphiQLProps } from "graphiql";
import { getOperationAST, OperationTypeNode } from "graphql";
import { createElement } from "react";
import { createRoot } from "react-dom/client";
import { socket } from "../client/connection.ts";
import { post } from "../client/request.ts";
import { theme } from "../state/preferences.ts";
import { shelf } from "../state/shelf.ts";

const EXAMPLES = Object.values(
  import.meta.glob<string>("./examples/*.graphql", { query: "?raw", import: "default", eager: true }),
);

/** What GraphiQL's "Clear data" removes. */
const STORED = ["tabState", "query", "variables", "queries", "favorites"];

type Fetcher = GraphiQLProps["fetcher"];

/** Through the console's own key and socket. */
const fetcher: Fetcher = (parameters, options) => {
  const operation = options?.documentAST && getOperationAST(options.documentAST, parameters.operationName)?.operation;
  const subscription = operation === OperationTypeNode.SUBSCRIPTION && socket.value?.iterate(parameters);
  return (subscription || post(parameters)) as ReturnType<Fetcher>;
};

/** GraphiQL is a React application, and gets a root of its own. Returns the way to remove it. */
export function mountGraphiql(host: HTMLElement, gridId = "demo"): () => void {
  const defaultTabs = EXAMPLES.map((example) => ({ query: example.replace('"demo"', () => JSON.stringify(gridId)) }));
  // Each grid keeps its own tabs, because they name it.
  const kept = shelf(`graphiql:${gridId}`);
  const storage = { ...kept, length: 0, clear: () => STORED.forEach((name) => kept.removeItem(`graphiql:${name}`)) };
  const root = createRoot(host);
  const unfollow = theme.follow((forcedTheme) =>
    root.render(createElement(GraphiQL, { fetcher, defaultTabs, storage, forcedTheme, isHeadersEditorEnabled: false })),
  );
  return () => {
    unfollow();
    root.unmount();
  };
}
