import type { Admittance, BranchParameters, Rating } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { NO_ADMITTANCE, scaled, starOf, type Impedance } from "../admittance.ts";
import type { Element } from "./Element.ts";
import type { Net } from "./Net.ts";
import { readTapChanger, type Tap, tapsOf } from "./readTapChanger.ts";

const SIDES = ["hv", "mv", "lv"] as const;

/** A two-winding transformer by its ratings. Impedance and admittance are per unit on 1 MVA and its own voltages. */
interface Nameplate {
  readonly hvKv: number;
  readonly lvKv: number;
  readonly degrees: number;
  readonly hvTaps: readonly Tap[];
  readonly lvTaps: readonly Tap[];
  readonly leakage: Impedance;
  readonly magnetising: Admittance;
  /** The shares of the resistance and reactance that lie on the high-voltage side of the magnetising branch. */
  readonly hvShare: Impedance;
}

export function readTwoWinding(trafo: Element, net: Net): void {
  const { buses, closed } = net.connect(trafo, ["hv", "lv"]);
  const [from, to] = buses;
  const parallel = trafo.positive("parallel", 1);
  const mva = trafo.positive("sn_mva") * parallel;
  const [hvKv, lvKv] = [trafo.positive("vn_hv_kv"), trafo.positive("vn_lv_kv")];
  const changers = ["tap", "tap2"].flatMap((prefix) => readTapChanger(trafo, prefix, ["hv", "lv"], net) ?? []);
  const moving = changers.at(0);

  const circuitAt = (position: number | undefined): BranchParameters => {
    const tapsOn = (side: string): Tap[] =>
      changers.filter((one) => one.side === side).map((one) => one.at(one === moving ? position : undefined));
    const nameplate: Nameplate = {
      ...{ hvKv, lvKv, degrees: trafo.number("shift_degree", 0), hvTaps: tapsOn("hv"), lvTaps: tapsOn("lv") },
      leakage: leakageOf(trafo, moving?.row(position) ?? trafo, "", mva, net),
      magnetising: scaled(magnetisingOf(trafo, mva / parallel, net), parallel),
      hvShare: {
        r: trafo.number("leakage_resistance_ratio_hv", 0.5),
        x: trafo.number("leakage_reactance_ratio_hv", 0.5),
      },
    };
    return circuitOf(nameplate, from, to, net);
  };
  const ratedMva = mva * (trafo.optional("df") || 1);
  net.grid.addBranch(trafo.line, {
    ...{ id: trafo.id, name: trafo.text("name"), kind: "TRANSFORMER", from, to, closed, ...circuitAt(undefined) },
    taps: tapsOf(moving, circuitAt),
    rating: ratingOf(ratedMva, { from: hvKv / net.kvOf(from), to: lvKv / net.kvOf(to) }, net),
  });
}

/** As in pandapower, three two-winding transformers meet at a star point on the high-voltage bus's base. */
export function readThreeWinding(trafo: Element, net: Net): void {
  const { grid } = net;
  const { buses, closed, cut } = net.connect(trafo, SIDES);
  const name = trafo.text("name");
  const star = net.addInnerBus(trafo, "star", buses[0], name);
  const mva = SIDES.map((side) => trafo.positive(`sn_${side}_mva`));
  const kv = SIDES.map((side) => trafo.positive(`vn_${side}_kv`));
  const changer = readTapChanger(trafo, "tap", SIDES, net);
  const atStar = trafo.flag("tap_at_star_point", false);
  const lossSide = lossSideOf(trafo, net);
  if (lossSide === "star" && closed) {
    const toSystem = (net.kvOf(star) / kv[0]) ** 2 / grid.baseMva;
    grid.addAdmittance(trafo.line, star, scaled(magnetisingOf(trafo, mva[0], net), toSystem));
  }

  SIDES.forEach((side, arm) => {
    const isHigh = side === "hv";
    const own = changer?.side === side ? changer : undefined;
    const [from, to] = isHigh ? [buses[arm], star] : [star, buses[arm]];
    const circuitAt = (position: number | undefined): BranchParameters => {
      const [z12, z23, z31] = SIDES.map((pair, at) =>
        leakageOf(trafo, changer?.row(position) ?? trafo, `_${pair}`, Math.min(mva[at], mva[(at + 1) % 3]), net),
      );
      const taps = own ? [own.at(position)] : [];
      const nameplate: Nameplate = {
        ...{ hvKv: kv[0], lvKv: kv[arm], degrees: isHigh ? 0 : trafo.number(`shift_${side}_degree`, 0) },
        hvTaps: isHigh === atStar ? [] : taps,
        lvTaps: isHigh === atStar ? taps : [],
        leakage: starOf(z12, z23, z31)[arm],
        magnetising: lossSide === side ? magnetisingOf(trafo, mva[arm], net) : NO_ADMITTANCE,
        hvShare: { r: 0.5, x: 0.5 },
      };
      return circuitOf(nameplate, from, to, net);
    };
    grid.addBranch(trafo.line, {
      ...{ id: `${trafo.id}-${side}`, name, kind: "TRANSFORMER", from, to, closed: closed && !cut[arm] },
      ...circuitAt(undefined),
      taps: tapsOf(own, circuitAt),
      rating: ratingOf(mva[arm], { [isHigh ? "from" : "to"]: kv[arm] / net.kvOf(buses[arm]) }, net),
    });
  });
}

/** pandapower takes the windings' losses from the column, if there is one, but the star point's only from the option. */
function lossSideOf(trafo: Element, net: Net): string {
  const sides = [...SIDES, "star"];
  const usual = net.file.options.text("trafo3w_losses")?.toLowerCase() ?? "hv";
  const side = trafo.choice("loss_side", sides, sides.includes(usual) ? usual : "hv");
  const differs = trafo.text("loss_side") === null ? usual !== "star" : (side === "star") !== (usual === "star");
  if (trafo.hasColumn("loss_side") && differs) {
    const theirs = usual === "star" ? "counts them twice" : "leaves them out";
    net.grid.warn(
      trafo.line,
      `${trafo.label} has its iron losses at ${side}; with its loss_side, pandapower ${theirs}.`,
    );
  }
  return side;
}

/** `rated` is each end's rated voltage per unit. By default, pandapower compares a current with the rated one. */
function ratingOf(mva: number, rated: Omit<Rating, "quantity">, net: Net): Rating {
  const byPower = net.file.options.text("trafo_loading") === "power";
  const [from, to] = [rated.from, rated.to].map(
    (voltage) => voltage && mva / net.grid.baseMva / (byPower ? 1 : voltage),
  );
  return { quantity: byPower ? "POWER" : "CURRENT", from, to };
}

/** `source` is the transformer's row, or that of a step in its characteristic. */
function leakageOf(trafo: Element, source: Element, suffix: string, mva: number, net: Net): Impedance {
  if (trafo.flag("tap_dependent_impedance", false)) {
    net.grid.warn(
      trafo.line,
      `${trafo.label} has a spline for its impedance, which is not modelled; the rated one is used.`,
    );
  }
  const [z, r] = ["vk", "vkr"].map((part) => source.number(`${part}${suffix}_percent`) / 100 / mva);
  if (Math.abs(r) > Math.abs(z)) throw trafo.fault(`has a vkr${suffix}_percent above its vk${suffix}_percent`);
  return { r, x: Math.sign(z) * Math.sqrt(z ** 2 - r ** 2) };
}

/** Before version 3, a negative no-load current is a capacitive one. */
function magnetisingOf(trafo: Element, mva: number, net: Net): Admittance {
  const g = trafo.number("pfe_kw", 0) / 1000;
  const current = (trafo.number("i0_percent", 0) / 100) * mva;
  const sign = current < 0 && net.file.isOlderThan(3, 0) ? 1 : -1;
  return { g, b: sign * Math.sqrt(Math.max(0, current ** 2 - g ** 2)) };
}

/** Everything is referred to the low-voltage side at its tapped voltage. */
function circuitOf(nameplate: Nameplate, from: number, to: number, net: Net): BranchParameters {
  const { hvTaps, lvTaps, leakage } = nameplate;
  const tapped = (kv: number, taps: readonly Tap[]): number => taps.reduce((all, { factor }) => all * factor, kv);
  const turned = (taps: readonly Tap[]): number => taps.reduce((all, { radians }) => all + radians, 0);
  const [hvKv, lvKv] = [tapped(nameplate.hvKv, hvTaps), tapped(nameplate.lvKv, lvTaps)];
  const toSystem = lvKv ** 2 / net.ohmsPerUnit(to);
  const z = { r: leakage.r * toSystem, x: leakage.x * toSystem };
  const y = scaled(nameplate.magnetising, 1 / toSystem);
  const isPi = net.file.options.choice("trafo_model", ["t", "pi"], "t") === "pi";
  return {
    ...(isPi ? { ...z, fromShunt: scaled(y, 0.5), toShunt: scaled(y, 0.5) } : piOfTee(z, y, nameplate.hvShare)),
    tap: hvKv / net.kvOf(from) / (lvKv / net.kvOf(to)),
    shift: nameplate.degrees / DEGREES_PER_RADIAN + turned(hvTaps) - turned(lvTaps),
  };
}

/** For arms a and b with y between them, the series impedance is s = a + b + a·b·y and the shunts b·y/s and a·y/s. */
function piOfTee(
  z: Impedance,
  y: Admittance,
  share: Impedance,
): Pick<BranchParameters, "r" | "x" | "fromShunt" | "toShunt"> {
  const times = (p: Impedance, q: Impedance): Impedance => ({ r: p.r * q.r - p.x * q.x, x: p.r * q.x + p.x * q.r });
  const a = { r: z.r * share.r, x: z.x * share.x };
  const b = { r: z.r - a.r, x: z.x - a.x };
  const middle = { r: y.g, x: y.b };
  const extra = times(times(a, b), middle);
  const series = { r: z.r + extra.r, x: z.x + extra.x };
  const square = series.r ** 2 + series.x ** 2;
  if (square === 0) return { ...series, fromShunt: y, toShunt: NO_ADMITTANCE };
  const shuntOpposite = (arm: Impedance): Admittance => {
    const { r, x } = times(times(arm, middle), { r: series.r / square, x: -series.x / square });
    return { g: r, b: x };
  };
  return { ...series, fromShunt: shuntOpposite(b), toShunt: shuntOpposite(a) };
}
