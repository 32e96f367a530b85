import "@fontsource-variable/inter/wght.css";
import "./ui/theme.css";
import "./ui/controls.css";
import { render } from "preact";
import { beginSession } from "./requests/session.ts";
import { App } from "./shell/App.tsx";

void beginSession();
render(<App />, document.body);
