import { expect, it } from "vitest";
import { writeMatpower } from "../../../src/formats/writeMatpower.ts";
import { closedFlags, electricalIslands } from "../../../src/grid/islands.ts";
import { cleanScans, flowMeters, network, registerWith, sensorInputs, sensors } from "../../support/sampleGrid.ts";
import { button, confirm, link, numberIn, region, rowsOf, soon, textOf } from "../browser.ts";
import { open, server, stored } from "../desk.ts";

export function upkeep() {
  it("plots a reversed meter and a wrong reactance, cures both, and replays with the cures", async () => {
    const scans = cleanScans(50, { switching: false });
    const flowOf = (meter: number) => Math.abs(scans[0].values[meter]!);
    const branchOf = (meter: number) => sensors[meter].branch!;
    const angleOf = (meter: number) => flowOf(meter) * network.branches[branchOf(meter)].x;
    // Only in a loop does a reactance decide where power flows.
    const isInLoop = (branch: number) =>
      network.branches[branch].kind === "LINE" &&
      electricalIslands(network, closedFlags(network, [branch])).count === 1;
    const line = flowMeters
      .toSorted((a, b) => angleOf(b) - angleOf(a))
      .map(branchOf)
      .find(isInLoop)!;
    const { id, x, from, to } = network.branches[line];
    const isApart = (meter: number) =>
      [network.branches[branchOf(meter)].from, network.branches[branchOf(meter)].to].every(
        (bus) => bus !== from && bus !== to,
      );
    const [reversed] = flowMeters.filter(isApart).sort((a, b) => flowOf(b) - flowOf(a));
    const branches = network.branches.with(line, { ...network.branches[line], x: x / 1.4 });
    await server.gridtruth.createGrid("worn", writeMatpower({ ...network, branches }));
    await server.gridtruth.addSensors("worn", sensorInputs);
    await server.gridtruth.ingest(
      "worn",
      scans.map((scan) => ({ ...scan, values: scan.values.with(reversed, -scan.values[reversed]!) })),
    );

    const page = await open("?grid=worn&view=upkeep");
    const fault = page.getByRole("article", { name: sensors[reversed].id });
    await textOf(fault).toMatch(/Reversed .*What it read/);
    await fault.locator("canvas").waitFor();
    await confirm(button(fault, "Set scale to −1…"), "Set scale to −1");
    await page.getByText("History shows no faulty sensor.").waitFor();
    expect((await stored("worn", "sensors { scale }")).sensors[reversed]).toEqual({ scale: -1 });

    await button(page, "Model errors (1)").click();
    const error = page.getByRole("article", { name: `Branch ${id}` });
    await textOf(error).toContain("Wrong reactance");
    await error.locator("canvas").waitFor();
    await confirm(button(error, "Correct the model…"), "Correct");
    await page.getByText("History contradicts no value in the model.").waitFor();
    expect((await stored("worn", "branches { reactancePu }")).branches[line].reactancePu / x).toBeCloseTo(1, 1);
    await button(page, "Revisions").click();
    await textOf(page.getByRole("article", { name: "Revision 2" })).toContain(`Branches changed ${id}`);

    await link(page, "Replay with the corrections").click();
    await button(page, "Start replay").click();
    await textOf(region(page, /^Replay \d+$/)).toMatch(/Done .*Corrected sensors and model.* 50 scans/);
    await soon(async () => numberIn(await page.getByText(/verdicts changed$/).innerText())).toBe(50);
    await textOf(rowsOf(page, "Changed verdicts").last()).toMatch(
      new RegExp(`Bad reading: sensor ${sensors[reversed].id}.* Nothing found$`),
    );
  });

  it("changes the settings that were edited, and no others", async () => {
    await registerWith(server.gridtruth, "tuned", { falseAlarmRate: 0.01, scanSeconds: 3600 });
    const page = await open("?grid=tuned&view=upkeep&list=settings");
    await page.getByLabel("--false-alarm-rate").fill("2");
    await button(page, "Save").click();
    await textOf(page.getByRole("alert")).toMatch(/false ?alarm ?rate/i);

    await page.getByLabel("--false-alarm-rate").fill("1e-4");
    await page.getByLabel("--scan-seconds").fill("");
    await page.getByLabel("--zero-injection-buses").fill("none");
    await server.client.ask(`mutation { updateSettings(gridId: "tuned", settings: { learning: false }) { id } }`);
    await button(page, "Save").click();
    await textOf(page.getByRole("status")).toBe("Saved.");
    expect(await stored("tuned", "settings { falseAlarmRate scanSeconds zeroInjectionBuses { id } learning }")).toEqual(
      {
        settings: { falseAlarmRate: 1e-4, scanSeconds: null, zeroInjectionBuses: [], learning: false },
      },
    );
    await soon(() => page.getByLabel("--no-learning").isChecked()).toBe(true);
  });

  it("replays with other settings and lists the verdicts that changed", async () => {
    const scans = cleanScans(4);
    await registerWith(server.gridtruth, "replayed");
    // An error of 1.5 MW is 15 of the meter's standard deviations, and PAPER's alarm begins at 25.
    const meter = flowMeters[0];
    const values = scans[1].values.with(meter, scans[1].values[meter]! + 1.5);
    await server.gridtruth.ingest("replayed", scans.with(1, { ...scans[1], values }));

    const page = await open("?grid=replayed&view=replay");
    await button(page, "Paper").click();
    await button(page, "Start replay").click();
    await textOf(region(page, /^Replay \d+$/)).toMatch(/Done .*Paper method.* 4 scans .* 1 verdict changed/);
    await textOf(rowsOf(page, "Changed verdicts")).toBe(
      `3 Mar 2025 00:05:00 Bad reading: sensor ${sensors[meter].id} Nothing found`,
    );
    await confirm(button(page, "Delete…"), "Delete");
    await page.getByText("No replays yet").waitFor();
  });
}
