import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { Channels } from "../../src/gateway/c37118/channels.ts";
import { decodeConfiguration } from "../../src/gateway/c37118/configuration.ts";
import { configuration, floatData, floats, pmuFrame, type Row, scripted, words } from "./wire.ts";

const NOW = Date.parse("2025-03-03T12:00:00Z");
const DEGREES = 180 / Math.PI;
const AT = "c37118://127.0.0.1/7/North Yard";
const ROWS: Row[] = [
  ["v", `${AT}/V`, "VOLTAGE_MAGNITUDE"],
  ["va", `${AT}/V`, "VOLTAGE_ANGLE"],
  ["i", `${AT}/I`, "CURRENT_MAGNITUDE"],
  ["p", `${AT}/MW`],
  ["cb", `${AT}/CB`, "BREAKER_STATUS"],
];

beforeEach(() => void vi.useFakeTimers({ now: NOW }));
afterEach(() => void vi.useRealTimers());

const cfg2 = (format = 15) => pmuFrame("CFG-2", NOW, [configuration("CFG-2", [["North Yard", format]])]);
const commandsIn = (frames: string[]) => frames.map((frame) => parseInt(frame.slice(28, 32), 16));
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 4));

function streaming(format = 15, rows = ROWS) {
  const stream = scripted(rows);
  stream.socket.receive(cfg2(format));
  return stream;
}

describe("number formats", () => {
  it.each([...Array(16).keys()])("reads format %i", (format) => {
    const { socket, reports } = streaming(format);
    const angle = Math.atan2(-4, 3);
    const phasors = [
      words(3000, -4000, 0, 40),
      words(5000, Math.round(1e4 * angle), 40, 0),
      floats(30_000, -40_000, 0, 20),
      floats(50_000, angle, 20, 0),
    ][format % 4];
    const [frequency, analog] = [format & 8 ? floats(50, 0) : words(0, 0), format & 4 ? floats(-7) : words(-7)];
    socket.receive(pmuFrame("data", NOW, [words(0), phasors, frequency, analog, words(2)]));
    const degrees = expect.closeTo(angle * DEGREES, 2);
    expect(reports.map(({ value }) => value)).toEqual([...near(50_000), degrees, ...near(20, -7, 1)]);
  });

  it("reads a polar integer magnitude as unsigned", () => {
    const { socket, reports } = streaming(1);
    socket.receive(pmuFrame("data", NOW, [words(0, 40_000, 0, 0, 0, 0, 0, 0, 0)]));
    expect(reports[0].value).toBeCloseTo(400_000);
  });

  it.each([
    [0, words(0, -32768, -32768, -32768, -32768, 0, 0, -32768, 0)],
    [1, words(0, 5, -32768, 5, -32768, 0, 0, -32768, 0)],
    [15, Buffer.concat([words(0), floats(NaN, NaN, NaN, NaN, NaN, NaN, NaN), words(0)])],
  ])("has no reading for what a concentrator marks absent in format %i", (format, data) => {
    const { socket, reports } = streaming(format);
    socket.receive(pmuFrame("data", NOW, [data]));
    expect(reports.map(({ quality }) => quality)).toEqual(["BAD", "BAD", "BAD", "BAD", "GOOD"]);
  });
});

it.each([
  ["a trigger", 0x0801, 0, "GOOD", "GOOD"],
  ["a PMU's error", 0x4000, 0, "BAD", "BAD"],
  ["test mode", 0x8000, 0, "BAD", "BAD"],
  ["modified data", 0x0200, 0, "SUSPECT", "SUSPECT"],
  ["lost synchronisation", 0x2000, 0, "GOOD", "BAD"],
  ["sorting by arrival", 0x1000, 0, "GOOD", "BAD"],
  ["a clock unlocked for ten seconds", 0x0010, 0, "GOOD", "SUSPECT"],
  ["a station's clock within 10 µs", 0x00c0, 0, "GOOD", "GOOD"],
  ["a station's clock within 100 µs", 0x0100, 0, "GOOD", "SUSPECT"],
  ["a station's clock within 1 ms", 0x0140, 0, "GOOD", "BAD"],
  ["a failed clock", 0, 15, "GOOD", "BAD"],
])("judges a magnitude and an angle under %s", (_, status, timeQuality, magnitude, angle) => {
  const { socket, reports } = streaming();
  socket.receive(pmuFrame("data", NOW, [floatData(status)], { timeQuality }));
  expect(reports.slice(0, 2).map(({ quality }) => quality)).toEqual([magnitude, angle]);
});

describe("configuration", () => {
  it("asks for CFG-3 where CFG-2 gets no answer, joins its pieces and applies its scales", () => {
    const { socket, reports } = scripted(ROWS);
    vi.advanceTimersByTime(3000);
    const body = configuration("CFG-3", [["North Yard", 1]]);
    const pieces = [1, 2, 0xffff].map((index, at) => [
      words(index),
      body.subarray(50 * at, at < 2 ? 50 * at + 50 : undefined),
    ]);
    socket.receive(...pieces.map((piece) => pmuFrame("CFG-3", NOW, piece)));
    socket.receive(pmuFrame("data", NOW, [words(0, 5000, 10_000, 40, 0, 0, 0, 3, 0)]));
    expect(commandsIn(socket.take())).toEqual([5, 6, 2]);
    expect(reports.map(({ value }) => value)).toEqual(near(50_000, 0.75 * DEGREES, 20, 7, 0));
  });

  it("reads nothing by an old configuration once a change is flagged", () => {
    const { socket, reports } = streaming();
    const data = (second: number, status: number) => pmuFrame("data", NOW + 1000 * second, [floatData(status, second)]);
    socket.receive(data(-3, 0), data(-2, 0x0400), data(-1, 0x0400), cfg2(), data(0, 0x0400));
    expect(commandsIn(socket.take())).toEqual([5, 2, 5]);
    expect(reports.filter(({ sensor }) => sensor === "v").map(({ value }) => value)).toEqual([-3, 0]);
  });

  it("names and marks bad a sensor whose channel is missing or of the wrong quantity", () => {
    const { reports, log } = streaming(15, [
      ["typo", `${AT}/VX`, "VOLTAGE_MAGNITUDE"],
      ["amperes", `${AT}/I`, "VOLTAGE_MAGNITUDE"],
    ]);
    expect(reports.map(({ quality }) => quality)).toEqual(["BAD", "BAD"]);
    expect(log.join("\n")).toMatch(/no channels named "VX".*"typo"[^]*"I" is a current phasor.*"amperes"/);
  });

  it("tells stations of one name apart by their ID codes, and nameless channels by their places", () => {
    const twins = configuration("CFG-2", [
      ["Twin", 0],
      ["Twin", 0],
    ]);
    const channels = new Channels(decodeConfiguration("CFG-2", twins));
    expect(channels.find("Twin", "V")).toBe('it has 2 stations named "Twin"');
    expect(channels.find("101", "digital3")).toMatchObject({ station: 1, group: "digitals", index: 2 });
    for (const { channel, stationName, channelName } of channels.list()) {
      expect(channels.find(stationName, channelName)).toBe(channel);
    }
  });

  it("gives up a stream that falls silent", () => {
    const { socket } = streaming();
    vi.advanceTimersByTime(4000);
    socket.receive(pmuFrame("data", NOW, [floatData(0)]));
    vi.advanceTimersByTime(4999);
    expect(socket.destroyed).toBe(false);
    vi.advanceTimersByTime(1);
    expect(socket.error?.message).toBe("it sent no data for 5 s");
  });
});

describe("instants", () => {
  const anglesAfter = (...offsets: number[]) => {
    const { socket, reports } = streaming();
    socket.receive(...offsets.map((offset) => pmuFrame("data", NOW + offset, [floatData(0)])));
    return reports.filter(({ sensor }) => sensor === "va").map(({ time, quality }) => [time - NOW, quality]);
  };

  it("keeps the frame of each whole second", () => {
    expect(anglesAfter(-1040, -1020, -1000.001, -980, -20, 0, 20)).toEqual([
      [-1000, "GOOD"],
      [0, "GOOD"],
    ]);
  });

  it("does not pass off a later frame's angle as that of a lost one", () => {
    expect(anglesAfter(-20, 20)).toEqual([[0, "BAD"]]);
  });

  it("leaves a free-running stream its own times", () => expect(anglesAfter(7, 27)).toEqual([[7, "GOOD"]]));

  it("uses no angle of a clock that is an hour ahead", () => expect(anglesAfter(3_600_000)).toEqual([[0, "BAD"]]));

  it("hands on the streams' phasors of an instant together, and does not wait long for a slow one", () => {
    const { sockets, reports } = scripted([ROWS[1], ["far", "c37118://127.0.0.1:4713/7/100/V", "VOLTAGE_ANGLE"]]);
    const send = (stream: number, offset: number) =>
      sockets[stream].receive(pmuFrame("data", NOW + offset, [floatData(0)]));
    for (const socket of sockets) socket.receive(cfg2());
    [0, 1].forEach((stream) => send(stream, -2000));
    vi.advanceTimersByTime(200);
    reports.length = 0;

    send(0, -1000);
    expect(reports).toHaveLength(0);
    send(1, -1000);
    expect(reports).toHaveLength(2);
    send(0, 0);
    vi.advanceTimersByTime(200);
    expect(reports).toHaveLength(3);
  });
});
