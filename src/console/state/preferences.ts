import { IANAZone } from "luxon";
import { shelf } from "./shelf.ts";
import { Store } from "./Store.ts";

type Theme = "light" | "dark";

const kept = shelf("preferences");
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

export const LOCAL_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

export const theme = new Store(preferredTheme());
export const zone = new Store(preferredZone());

systemIsDark.addEventListener("change", () => theme.set(preferredTheme()));
theme.follow((name) => (document.documentElement.dataset.theme = name));

function preferredTheme(): Theme {
  const chosen = kept.getItem("theme");
  if (chosen === "light" || chosen === "dark") return chosen;
  return systemIsDark.matches ? "dark" : "light";
}

function preferredZone(): string {
  return [kept.getItem("zone"), LOCAL_ZONE].find((name) => name && IANAZone.isValidZone(name)) ?? "UTC";
}

export function chooseTheme(name: Theme): void {
  kept.setItem("theme", name);
  theme.set(name);
}

export function chooseZone(name: string): void {
  kept.setItem("zone", name);
  zone.set(name);
}
