import { expect, it } from "vitest";
import { network } from "../../support/sampleGrid.ts";
import { button, find, link, numberIn, region, rowsOf, soon, textOf, tile } from "../browser.ts";
import { open, stored } from "../desk.ts";
import { EVENTS, flowAt, northAt, ratingMva, ticks, weakLine } from "../north.ts";
import { labelsOn, marksOn, pictureOn, pointAt } from "../picture.ts";

const HONEST = EVENTS.attack - 1;
const weak = network.branches[weakLine];

const isGreen = (colour: string) => {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return green > red + 20 && green > blue + 20;
};

export function overview() {
  it("calls the data sound and the grid overloaded, with the true totals, and folds the prior away", async () => {
    const page = await open("");
    await textOf(rowsOf(page, "Grids").filter({ hasText: "north" })).toMatch(/1 overload.* Was sound .*Stale/);

    await page.goto(page.url() + northAt(HONEST));
    await textOf(tile(page, "Grid")).toMatch(
      new RegExp(`^Grid 1 overload.* Highest loading 1\\d\\d%, branch ${weak.id}$`),
    );
    await textOf(tile(page, "Data")).toBe("Data Sound The readings agree");
    const [load, generation, losses] = await Promise.all(
      ["Load", "Generation", "Losses"].map(async (name) => numberIn(await tile(page, name).innerText())),
    );
    const injections = Array.from(ticks[HONEST].truth.activeInjection, (power) => power * network.baseMva);
    const sum = (powers: number[]) => powers.reduce((total, power) => total + power, 0);
    expect(-load / sum(injections.filter((power) => power < 0))).toBeCloseTo(1, 1);
    expect(generation / sum(injections.filter((power) => power > 0))).toBeCloseTo(1, 1);
    expect(losses / sum(injections)).toBeCloseTo(1, 1);
    const { incidents } = await stored("north", "incidents(open: true) { totalCount }");
    await textOf(tile(page, "Incidents now")).toContain(`${incidents.totalCount} open`);

    const sources = rowsOf(page, "Sources of the prior");
    expect(await sources.count()).toBe(0);
    await page.getByText("How this was estimated").click();
    await soon(() => sources.count()).toBeGreaterThan(1);
  });

  it("points each arrow the way that the power truly flows, and writes an overload beside its line", async () => {
    const page = await open(northAt(HONEST));
    await soon(() => labelsOn(page)).toContainEqual(expect.stringMatching(/^1\d\d%$/));
    const { arrows, labels } = await pictureOn(page);
    const loading = numberIn(labels.find(({ text }) => /^1\d\d%$/.test(text))!.text);
    expect(Math.abs(loading - (100 * flowAt(HONEST, weakLine).mva) / ratingMva)).toBeLessThan(2);
    expect(arrows.length).toBeGreaterThan(network.branches.length / 2);

    // A bus's label is close beside it, so it tells which end of a line an arrow points to.
    const placeOf = (bus: number) => labels.find(({ text }) => text === network.buses[bus].id);
    const checked = [];
    for (const arrow of arrows.slice(0, 10)) {
      const [name, , figures] = await pointAt(page, arrow);
      const branch = network.branches.findIndex(({ id }) => name === `Branch ${id}`);
      if (branch < 0 || Math.abs(flowAt(HONEST, branch).mw) < 2) continue;
      const { from, to } = network.branches[branch];
      const [source, sink] = flowAt(HONEST, branch).mw > 0 ? [from, to] : [to, from];
      expect(figures).toContain(`MW towards ${network.buses[sink].id},`);
      const [start, end] = [placeOf(source), placeOf(sink)];
      if (start && end) checked.push(Math.cos(arrow.heading - Math.atan2(end.y - start.y, end.x - start.x)));
    }
    expect(checked.length).toBeGreaterThan(3);
    expect(Math.min(...checked)).toBeGreaterThan(0);
  });

  it("gives each kind of equipment its symbol, shows kV, and draws no voltage in green", async () => {
    const page = await open(`${northAt(HONEST)}&colour=level`);
    const busesWith = (kind: string) => new Set(network.injectors.flatMap((one) => (one.kind === kind ? one.bus : [])));
    await soon(() => marksOn(page, "GENERATOR")).toHaveLength(busesWith("GENERATOR").size);
    expect(await marksOn(page, "LOAD")).toHaveLength(busesWith("LOAD").size);
    expect([...(await marksOn(page, "CAPACITOR")), ...(await marksOn(page, "REACTOR"))]).toHaveLength(
      network.shunts.length,
    );
    const transformers = await marksOn(page, "TRANSFORMER");
    expect(transformers).toHaveLength(network.branches.filter(({ kind }) => kind === "TRANSFORMER").length);
    expect((await pointAt(page, transformers[0]))[1]).toMatch(/^Transformer from .* kV$/);

    for (const colouring of ["kV level", "Voltage", "Loading"]) {
      const before = (await pictureOn(page)).colours;
      await button(page.getByRole("group", { name: "Colour by" }), colouring).click();
      if (colouring !== "kV level") await soon(async () => (await pictureOn(page)).colours).not.toEqual(before);
      expect((await pictureOn(page)).colours.filter(isGreen)).toEqual([]);
    }

    const { id, baseKv } = network.buses[weak.from];
    const { voltageReal, voltageImaginary } = ticks[HONEST].truth;
    const kv = Math.hypot(voltageReal[weak.from], voltageImaginary[weak.from]) * baseKv!;
    await find(page, `bus ${id}`);
    await soon(async () => {
      const labels = await labelsOn(page);
      return Math.abs(numberIn(/.* kV/.exec(labels[labels.indexOf(id) + 1])?.[0] ?? "") - kv);
    }).toBeLessThan(1);
  });

  it("marks an attack on all loads once, beside the bad reading, and calls every figure reconstructed", async () => {
    const page = await open(northAt(EVENTS.attack + 1));
    await textOf(page.getByRole("note")).toMatch(/^False data across the grid/);
    await soon(() => marksOn(page, "BAD_DATA")).toHaveLength(1);
    expect(await marksOn(page, "FALSE_DATA_INJECTION")).toEqual([]);
    await textOf(tile(page, "Data")).toContain("False data");
    await textOf(tile(page, "Load")).toContain("reconstructed");
    expect((await pointAt(page, (await pictureOn(page)).arrows[0]))[2]).toMatch(/, reconstructed$/);

    await find(page, `branch ${weak.id}`);
    await textOf(region(page, "Selection")).toMatch(/Reconstructed .*Loading 1\d\d% .* As sent .* MW, \d\d%/);
    await link(page, "Tables").click();
    await page.getByText("Reconstructed: the scan was false").waitFor();
  });

  it("rings the buses of a local attack, in a view that can be shared", async () => {
    const planted = ticks[EVENTS.localAttack].planted.attack!.buses.map((bus) => `Bus ${network.buses[bus].id}`);
    const page = await open("?grid=north");
    await page.getByRole("link", { name: /False data around bus/ }).click();
    await soon(async () => new URL(page.url()).searchParams.has("time")).toBe(true);
    await page.reload();
    await soon(() => marksOn(page, "FALSE_DATA_INJECTION")).not.toEqual([]);
    const ringed = [];
    for (const ring of await marksOn(page, "FALSE_DATA_INJECTION")) ringed.push((await pointAt(page, ring))[0]);
    expect(planted).toEqual(expect.arrayContaining(ringed));
    expect(ringed.length).toBeGreaterThan(1);
    expect(await page.getByRole("note").count()).toBe(0);
  });
}
