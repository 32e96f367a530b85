import { DateTime, Duration } from "luxon";
import { useEffect, useState } from "preact/hooks";
import { zone } from "../state/preferences.ts";

export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Milliseconds, or the API's text. */
type Instant = number | string;

/** In the zone that the console shows. */
export function zoned(time: Instant): DateTime {
  return DateTime.fromMillis(new Date(time).getTime(), { zone: zone.value, locale: "en" });
}

export function toIso(time: Instant): string {
  return new Date(time).toISOString().replace(".000Z", "Z");
}

/** A time from an address or a form. One without an offset is in the zone shown. */
export function parseTime(text: string | undefined): number | undefined {
  const time = DateTime.fromISO(text ?? "", { zone: zone.value });
  return time.isValid ? time.toMillis() : undefined;
}

export function clockTime(time: Instant): string {
  const shown = zoned(time);
  return shown.toFormat(shown.millisecond === 0 ? "HH:mm:ss" : "HH:mm:ss.SSS");
}

export function fullTime(time: Instant): string {
  return `${zoned(time).toFormat("d LLL yyyy")} ${clockTime(time)}`;
}

/** When a person did something, for which milliseconds are clutter. */
export function signedTime(time: Instant): string {
  return fullTime(zoned(time).startOf("second").toMillis());
}

/** Such as UTC or UTC+5:30. */
export function offsetAt(time: Instant): string {
  return zoned(time).offset === 0 ? "UTC" : zoned(time).toFormat("'UTC'Z");
}

/** In its largest unit, such as "3 hours". */
export function roughly(milliseconds: number): string {
  const length = Duration.fromMillis(Math.max(0, milliseconds), { locale: "en" });
  const unit = (["years", "days", "hours", "minutes"] as const).find((name) => length.as(name) >= 2) ?? "seconds";
  return Duration.fromObject({ [unit]: Math.floor(length.as(unit)) }, { locale: "en" }).toHuman();
}

/** The time, renewed each second. */
export function useNow(): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), SECOND_MS);
    return () => clearInterval(timer);
  }, []);
  return now;
}
