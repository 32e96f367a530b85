/** The ways in which a control room's data differs from an exact model read by ideal meters. */
export const FLAWS = ["taps", "banks", "broken-meters", "gross-errors", "impedances", "bias", "late"] as const;

export type Flaw = (typeof FLAWS)[number];
