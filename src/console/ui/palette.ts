import { useLayoutEffect, useState } from "preact/hooks";
import { theme } from "../state/preferences.ts";

const COLOURS = [
  "canvas",
  "panel",
  "rule",
  "text",
  "muted",
  "faint",
  "wire",
  "accent",
  "reading",
  "status",
  "attack",
  "lowest",
  "lower",
  "low",
  "usual",
  "high",
  "higher",
  "highest",
  "dead",
  "busy",
  "earth",
  "teal",
] as const;

export type Colour = (typeof COLOURS)[number];

/** What a canvas needs of theme.css. */
export interface Palette extends Readonly<Record<Colour, string>> {
  /** 1 on a laptop, and more on a wall, where all that is drawn grows with the text. */
  readonly scale: number;
  readonly font: (size: number, weight?: number) => string;
}

const LAPTOP_FONT_PX = 13;

function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  const { fontFamily } = style;
  const scale = parseFloat(style.fontSize) / LAPTOP_FONT_PX;
  const colours = Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
  return {
    ...(colours as Record<Colour, string>),
    scale,
    font: (size, weight = 400) => `${weight} ${Math.round(size * scale)}px ${fontFamily}`,
  };
}

export function translucent(colour: string, opacity: number): string {
  return `color-mix(in srgb, ${colour} ${100 * opacity}%, transparent)`;
}

export function usePalette(): Palette {
  const [palette, setPalette] = useState(readPalette);
  useLayoutEffect(() => {
    const renew = (): void => setPalette(readPalette());
    const stop = new AbortController();
    addEventListener("resize", renew, stop);
    document.fonts.addEventListener("loadingdone", renew, stop);
    const unfollow = theme.follow(renew);
    return () => {
      stop.abort();
      unfollow();
    };
  }, []);
  return palette;
}
