import { RecordLayout } from "./recordLayout.ts";

// The stored format. The views in the migrations repeat these layouts, and stored ticks keep them for good.

export const READINGS = new RecordLayout({ sent: 8 });

export const RESIDUALS = new RecordLayout({ residual: 2 });

export const BUSES = new RecordLayout({
  voltageReal: 8,
  voltageImaginary: 8,
  activeInjection: 4,
  reactiveInjection: 4,
  magnitudeStdDev: 2,
  angleStdDev: 2,
  activeStdDev: 2,
  reactiveStdDev: 2,
});

export const FLOWS = new RecordLayout({ fromActive: 4, fromReactive: 4, toActive: 4, toReactive: 4 });

export const PRIOR = new RecordLayout({
  medianReal: 4,
  medianImaginary: 4,
  spreadReal: 3,
  spreadImaginary: 3,
  medianActive: 3,
  medianReactive: 3,
  spreadActive: 2,
  spreadReactive: 2,
});

/** The pages of one content are numbered from a multiple of this, so that one index finds any page or any content. */
export const PAGES_PER_CONTENT = 100_000;

/** What a row of `pages` can hold. */
export const CONTENTS = {
  READINGS: { layout: READINGS, firstPage: 100_000 },
  RESIDUALS: { layout: RESIDUALS, firstPage: 200_000 },
  SNAPSHOT_BUSES: { layout: BUSES, firstPage: 300_000 },
  SNAPSHOT_FLOWS: { layout: FLOWS, firstPage: 400_000 },
  PRIOR: { layout: PRIOR, firstPage: 500_000 },
  AUGMENTED_BUSES: { layout: BUSES, firstPage: 600_000 },
  AUGMENTED_FLOWS: { layout: FLOWS, firstPage: 700_000 },
} as const;

export type Content = keyof typeof CONTENTS;
