import type { VNode } from "preact";

const PATHS = {
  previous: "M10 3.5 5.5 8l4.5 4.5",
  next: "M6 3.5 10.5 8 6 12.5",
  previousAnomaly: "M12 3.5 7.5 8l4.5 4.5M4 3.5v9",
  nextAnomaly: "M4 3.5 8.5 8 4 12.5m8-9v9",
  pause: "M5.5 3.5v9m5-9v9",
  play: "M4.5 3v10l8-5Z",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  fit: "M2.5 6V2.5H6m4 0h3.5V6m0 4v3.5H10m-4 0H2.5V10",
  close: "m4 4 8 8m0-8-8 8",
  check: "m3 8.5 3.2 3.2L13 4.5",
  search: "M2.5 7a4.5 4.5 0 1 0 9 0 4.5 4.5 0 1 0-9 0m7.8 3.3 3.2 3.2",
  download: "M8 2.5v8m-3.5-3.2L8 10.5l3.5-3.2M3 13.5h10",
  light:
    "M5.3 8a2.7 2.7 0 1 0 5.4 0 2.7 2.7 0 1 0-5.4 0M8 1.5v1m0 11v1M1.5 8h1m11 0h1M3.4 3.4l.7.7m7.8 7.8.7.7m0-9.2-.7.7m-7.8 7.8-.7.7",
  dark: "M13.5 9.5a5.7 5.7 0 1 1-7-7 5.2 5.2 0 0 0 7 7Z",
  keyboard: "M1.5 4h13v8.5h-13ZM5.5 10h5M4.5 6.8h.1m2.2 0h.1m2.2 0h.1m2.2 0h.1",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" stroke="currentColor" stroke-width="1.4" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function IconButton(props: { icon: IconName; label: string; onClick: () => void; disabled?: boolean }): VNode {
  const { icon, label, ...rest } = props;
  return (
    <button type="button" class="icon-button" aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}
