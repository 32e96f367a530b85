import "graphiql/style.css";
import { GraphiQL, type GraphiQLProps } from "graphiql";
import { getOperationAST, type OperationDefinitionNode, OperationTypeNode, parse } from "graphql";
import { createElement } from "react";
import { createRoot } from "react-dom/client";
import { socket } from "../requests/connection.ts";
import { post } from "../requests/request.ts";
import { theme } from "../state/preferences.ts";
import { shelf } from "../state/shelf.ts";

const EXAMPLES = Object.values(
  import.meta.glob<string>("./examples/*.graphql", { query: "?raw", import: "default", eager: true }),
);

/** What GraphiQL's "Clear data" removes. */
const STORED = ["tabState", "query", "variables", "queries", "favorites"];

type Fetcher = GraphiQLProps["fetcher"];

/** Through the console's own key and socket. */
const fetcher: Fetcher = (parameters) => {
  const operation = operationOf(parameters.query, parameters.operationName);
  const named = { ...parameters, operationName: operation ? operation.name?.value : parameters.operationName };
  const subscription = operation?.operation === OperationTypeNode.SUBSCRIPTION && socket.value?.iterate(named);
  return (subscription || post(named)) as ReturnType<Fetcher>;
};

/** For a moment after a change of tab, GraphiQL still gives the name of the last tab's operation. */
function operationOf(query: string, name: string | null | undefined): OperationDefinitionNode | null | undefined {
  try {
    const document = parse(query);
    return getOperationAST(document) ?? getOperationAST(document, name);
  } catch {
    // The server says what is wrong with it.
    return null;
  }
}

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
