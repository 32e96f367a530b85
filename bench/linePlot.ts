export interface Plot {
  readonly xLabel: string;
  readonly yLabel: string;
  readonly logX?: boolean;
  readonly logY?: boolean;
  readonly series: readonly { readonly name: string; readonly points: readonly (readonly [number, number])[] }[];
}

/** In pixels. The legend lies to the right of the frame. */
const SIZE = { width: 800, height: 400 };
const FRAME = { left: 70, right: 560, top: 20, bottom: 345 };

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/** An SVG picture of lines through points, on a white ground so that it reads on a dark page too. */
export function linePlot({ xLabel, yLabel, logX = false, logY = false, series }: Plot): string {
  const { left, right, top, bottom } = FRAME;
  const points = series.flatMap((line) => line.points);
  const x = axis(
    points.map(([value]) => value),
    logX,
    left,
    right,
  );
  const y = axis(
    points.map(([, value]) => value),
    logY,
    bottom,
    top,
  );

  const rules = [
    ...x.marks.map(
      (mark) => rule(`M${x.place(mark)} ${top}V${bottom}`) + label(x.place(mark), bottom + 18, "middle", mark),
    ),
    ...y.marks.map(
      (mark) => rule(`M${left} ${y.place(mark)}H${right}`) + label(left - 8, y.place(mark) + 4, "end", mark),
    ),
  ];
  const lines = series.map(({ name, points }, index) => {
    const colour = COLOURS[index % COLOURS.length];
    const places = points.map((point) => [x.place(point[0]), y.place(point[1])]);
    const legendY = top + 12 + 22 * index;
    return [
      `<path d="M${places.join("L")}M${right + 16} ${legendY}h22" fill="none" stroke="${colour}" stroke-width="2"/>`,
      ...places.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3.5" fill="${colour}"/>`),
      label(right + 46, legendY + 4, "start", name),
    ].join("");
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${SIZE.width} ${SIZE.height}" font-family="sans-serif" font-size="13">`,
    `<rect width="100%" height="100%" fill="white"/>`,
    ...rules,
    ...lines,
    label((left + right) / 2, bottom + 42, "middle", xLabel),
    `<g transform="rotate(-90)">${label(-(top + bottom) / 2, 18, "middle", yLabel)}</g>`,
    "</svg>\n",
  ].join("\n");
}

/** Round marks that enclose the values, and where a value lies between two pixels. */
function axis(
  values: readonly number[],
  logarithmic: boolean,
  start: number,
  end: number,
): { marks: number[]; place: (value: number) => number } {
  const scale = logarithmic ? Math.log10 : (value: number): number => value;
  const low = Math.min(...values.map(scale), logarithmic ? Infinity : 0);
  const high = Math.max(...values.map(scale));
  const step = logarithmic ? 1 : roundStep((high - low || 1) / 6);
  const first = Math.floor(low / step);
  const steps = Math.max(1, Math.ceil(high / step) - first);
  const marks = Array.from({ length: steps + 1 }, (_, at) => (logarithmic ? 10 ** (first + at) : (first + at) * step));
  return { marks, place: (value) => Math.round(start + ((end - start) * (scale(value) / step - first)) / steps) };
}

/** The next of 1, 2, 5, 10, 20 and so on. */
function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}

function rule(path: string): string {
  return `<path d="${path}" stroke="#ddd"/>`;
}

function label(x: number, y: number, anchor: string, content: string | number): string {
  const text = content.toLocaleString("en-US").replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${text}</text>`;
}
