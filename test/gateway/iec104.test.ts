import { IANAZone } from "luxon";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { LINK_DEFAULTS } from "../../src/gateway/iec104/Link.ts";
import { FLOAT } from "../../src/gateway/iec104/pointTypes.ts";
import { SimulatedOutstation } from "../../src/gateway/simulated/SimulatedOutstation.ts";
import { bytes, iFrame, type Row, scripted, ScriptedSocket, STARTDT_CON } from "./wire.ts";

const NOW = Date.parse("2025-10-26T12:00:00Z");
const INTERROGATION = "64010600010000000014";
const TESTFR_ACT = "680443000000";

beforeEach(() => void vi.useFakeTimers({ now: NOW }));
afterEach(() => void vi.useRealTimers());

/** A started link to an outstation whose object 5 is sensor "a". It has acknowledged the interrogation. */
function started(options = {}, rows: Row[] = [["a", "iec104://127.0.0.1/1/5"]]) {
  const link = scripted(rows, options);
  link.socket.receive(STARTDT_CON, bytes("68 04 01 00 02 00"));
  link.socket.take();
  let sent = 0;
  return { ...link, send: (asdu: string) => link.socket.receive(iFrame(sent++ % 2 ** 15, asdu, 1)) };
}

/** One spontaneous object at address 5 of station 1. */
const spontaneous = (typeId: number, element: string) =>
  `${Buffer.of(typeId).toString("hex")} 01 0300 0100 050000 ${element}`;

describe("points", () => {
  it.each([
    ["a single point that is on", 1, "01", 1, "GOOD"],
    ["a double point that is off", 3, "01", 0, "GOOD"],
    ["a double point that is on", 3, "02", 1, "GOOD"],
    ["a breaker in travel", 3, "00", NaN, "BAD"],
    ["a breaker with both contacts made", 3, "03", NaN, "BAD"],
    ["a step position below zero", 5, "7d 00", -3, "GOOD"],
    ["a tap changer in motion", 5, "84 00", 4, "SUSPECT"],
    ["a normalised value", 9, "00c0 00", -0.5, "GOOD"],
    ["a normalised value without quality", 21, "0040", 0.5, "GOOD"],
    ["a scaled value", 11, "2efb 00", -1234, "GOOD"],
    ["a float", 13, "00004841 00", 12.5, "GOOD"],
    ["a float with the short time tag", 14, "00004841 00 e80305", 12.5, "GOOD"],
    ["a float that is no number", 13, "0000c07f 00", NaN, "BAD"],
    ["an invalid value", 13, "00004841 80", 12.5, "BAD"],
    ["an overflowed value", 13, "00004841 01", 12.5, "BAD"],
    ["a blocked value", 13, "00004841 10", 12.5, "SUSPECT"],
    ["a substituted value", 13, "00004841 20", 12.5, "SUSPECT"],
    ["a value that is not topical", 13, "00004841 40", 12.5, "SUSPECT"],
  ])("reads %s", (_, typeId, element, value, quality) => {
    const { send, reports } = started();
    send(spontaneous(typeId, element));
    expect(reports).toEqual([{ sensor: "a", time: NOW, value, quality }]);
  });

  it("counts on from the first address of a sequence", () => {
    const { send, reports } = started();
    send("0b 83 1400 0100 030000 0a0000 0b0000 0c0000");
    expect(reports).toMatchObject([{ sensor: "a", value: 12 }]);
  });

  it("passes over other stations, unknown types and what is sent under test", () => {
    const { send, reports, socket } = started();
    ["01 01 0300 0200 050000 01", "0f 01 2500 0100 050000 0100000000", "01 01 8300 0100 050000 01"].forEach(send);
    expect([reports, socket.destroyed]).toEqual([[], false]);
  });

  it("names and marks bad the sensors that an interrogation does not bring", () => {
    const { send, reports, log } = started({}, [
      ["a", "iec104://127.0.0.1/1/5"],
      ["typo", "iec104://127.0.0.1/1/55"],
      ["elsewhere", "iec104://127.0.0.1/9/5"],
    ]);
    [spontaneous(1, "01"), "64 01 0a00 0100 000000 14", "64 01 6e00 0900 000000 14"].forEach(send);
    expect(reports.map(({ sensor, quality }) => `${sensor} ${quality}`)).toEqual([
      "a GOOD",
      "typo BAD",
      "elsewhere BAD",
    ]);
    expect(log.join("\n")).toMatch(/sensor "typo"[^]*station 9 refused the interrogation \(cause 46\)/);
  });
});

describe("time tags", () => {
  const timeOf = (tag: string, options = {}) => {
    const { send, reports } = started(options);
    send(spontaneous(30, `01 ${tag}`));
    return new Date(reports[0].time).toISOString();
  };

  it("dates a change by its tag", () => expect(timeOf("3930 3b 0b fa 0a 19")).toBe("2025-10-26T11:59:12.345Z"));

  it("tells the two passes of autumn's repeated hour apart by the summer bit", () => {
    const timeZone = IANAZone.create("Europe/Berlin");
    expect(timeOf("0000 1e 82 1a 0a 19", { timeZone })).toBe("2025-10-26T00:30:00.000Z");
    expect(timeOf("0000 1e 02 1a 0a 19", { timeZone })).toBe("2025-10-26T01:30:00.000Z");
  });

  it.each([
    ["flagged invalid", "0000 bb 0b 1a 0a 19"],
    ["no date", "0000 00 00 00 00 00"],
    ["an hour ahead", "0000 00 0d 1a 0a 19"],
  ])("takes the time of arrival where the tag is %s", (_, tag) => expect(timeOf(tag)).toBe("2025-10-26T12:00:00.000Z"));

  it("lets a breaker's opening stand over the last interrogation, though the outstation's clock is slow", () => {
    const { send, reports } = started();
    send("03 01 1400 0100 050000 02");
    vi.advanceTimersByTime(500);
    send(spontaneous(31, "01 0000 3b 0b 1a 0a 19"));
    expect(reports.toSorted((one, other) => one.time - other.time).at(-1)).toMatchObject({ value: 0, time: NOW + 500 });
  });

  it("keeps two changes within a millisecond in their order", () => {
    const { send, reports } = started();
    [spontaneous(1, "01"), spontaneous(1, "00")].forEach(send);
    expect(reports).toMatchObject([
      { value: 1, time: NOW },
      { value: 0, time: NOW + 1 },
    ]);
  });
});

describe("the link", () => {
  it("interrogates once transfer has started, after a restart and every five minutes, and asks nothing else", () => {
    const { socket } = scripted([["a", "iec104://127.0.0.1/1/5"]], { link: { ...LINK_DEFAULTS, t1: 999, t3: 999 } });
    expect(socket.take()).toEqual(["680407000000"]);
    socket.receive(STARTDT_CON, iFrame(0, "46 01 0400 0100 000000 00"), iFrame(1, "2d 01 0600 0100 050000 01"));
    vi.advanceTimersByTime(300_000);
    const requests = socket.take().filter((frame) => frame.length > 12);
    expect(requests.map((frame) => frame.slice(12))).toEqual([INTERROGATION, INTERROGATION, INTERROGATION]);
  });

  it("acknowledges after w frames, or t2 after the first", () => {
    const { send, socket } = started();
    for (let frame = 0; frame < 9; frame++) send(spontaneous(1, "01"));
    expect(socket.take()).toEqual(["680401001000"]);
    vi.advanceTimersByTime(1000);
    expect(socket.take()).toEqual(["680401001200"]);
  });

  it("sends no more than k frames ahead of an acknowledgement, and gives up t1 after the oldest", () => {
    const { socket } = scripted(
      Array.from({ length: 20 }, (_, at): Row => [`s${at}`, `iec104://127.0.0.1/${at + 1}/5`]),
    );
    socket.take();
    socket.receive(STARTDT_CON);
    expect(socket.take()).toHaveLength(12);
    vi.advanceTimersByTime(10_000);
    socket.receive(bytes("68 04 01 00 06 00"));
    expect(socket.take()).toHaveLength(3);
    vi.advanceTimersByTime(5000);
    expect(socket.error?.message).toBe("it did not acknowledge frame 3 within 15 s");
  });

  it("answers a test, tests a link that is silent for t3, and drops one that does not answer", () => {
    const { socket } = started();
    socket.receive(bytes(TESTFR_ACT));
    vi.advanceTimersByTime(20_000);
    expect(socket.take()).toEqual(["680483000000", TESTFR_ACT]);
    socket.receive(bytes("680483000000"));
    vi.advanceTimersByTime(34_999);
    expect([socket.take(), socket.destroyed]).toEqual([[TESTFR_ACT], false]);
    vi.advanceTimersByTime(1);
    expect(socket.error?.message).toBe("it did not confirm TESTFR within 15 s");
    expect(vi.getTimerCount()).toBe(0);
  });

  it("numbers frames on past 32767", () => {
    const { send, socket } = started();
    for (let frame = 0; frame < 2 ** 15 + 8; frame++) send("0f 00 0300 0100");
    expect([socket.take().at(-1), socket.destroyed]).toEqual(["680401001000", false]);
  });

  it.each([
    ["a frame that skips a number", iFrame(1, spontaneous(1, "01"), 1), "frame 1 came where 0 was due"],
    ["an acknowledgement of what was never sent", bytes("68 04 01 00 08 00"), "acknowledged up to frame 4"],
    ["objects that do not fill their frame", iFrame(0, spontaneous(13, "0000"), 1), "take 14 bytes, and came in 11"],
    ["another protocol", Buffer.from("HTTP/1.1 400"), "starts with 0x48"],
  ])("ends on %s", (_, frame, reason) => {
    const { socket, reports } = started();
    socket.receive(frame);
    expect([socket.error?.message, reports]).toEqual([expect.stringContaining(reason), []]);
  });
});

it("has a simulated outstation refuse commands, and confirm a stop only when all is acknowledged", () => {
  const [outstation, socket] = [new SimulatedOutstation([FLOAT]), new ScriptedSocket()];
  outstation.accept(socket.asSocket);
  socket.receive(bytes("680407000000"), iFrame(0, "2d 01 0600 0100 050000 01"), bytes("680413000000"));
  outstation.update(NOW, [{ value: 1, quality: "GOOD" }]);
  expect(socket.take()).toEqual([
    "68040b000000",
    iFrame(0, "2d 01 6c00 0100 050000 01").toString("hex"),
    "680401000200",
  ]);
  socket.receive(bytes("680401000200"));
  expect(socket.take()).toEqual(["680423000000"]);
});
