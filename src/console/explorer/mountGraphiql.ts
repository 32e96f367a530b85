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

type Fetcher = GraphiQLProps["fetcher"];

/** Through the console's own key and socket. */
const fetcher: Fetcher = (parameters, options) => {
  const operation = options?.documentAST && getOperationAST(options.documentAST, parameters.operationName)?.operation;
  const subscription = operation === OperationTypeNode.SUBSCRIPTION && socket.value?.iterate(parameters);
  return (subscription || post(parameters)) as ReturnType<Fetcher>;
};

/** GraphiQL is a React application, and gets a root of its own. Returns the way to remove it. */
export function mountGraphiql(host: HTMLElement, gridId = ""): () => void {
  const variables = JSON.stringify({ grid: gridId }, null, 2);
  const defaultTabs = EXAMPLES.filter((query) => gridId !== "" || !query.includes("$grid")).map((query) => ({
    query,
    variables: query.includes("$grid") ? variables : "",
  }));
  // Each grid keeps its own tabs, because their variables name it.
  const storage = { ...shelf(`graphiql:${gridId}`), length: 0, clear: () => undefined };
  const root = createRoot(host);
  const unfollow = theme.follow((forcedTheme) =>
    root.render(
      createElement(GraphiQL, {
        fetcher,
        defaultTabs,
        storage,
        forcedTheme,
        isHeadersEditorEnabled: false,
        defaultEditorToolsVisibility: true,
      }),
    ),
  );
  return () => {
    unfollow();
    root.unmount();
  };
}
