import type { Admittance, Branch } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { NO_ADMITTANCE, scaled, starOf, type Impedance } from "../admittance.ts";
import type { Element } from "./Element.ts";
import type { Net } from "./Net.ts";

const SIDES = ["hv", "mv", "lv"] as const;

/** What a tap changer does to its winding's rated voltage. */
interface Tap {
  readonly factor: number;
  readonly radians: number;
}

/** A two-winding transformer by its ratings. Impedance and admittance are per unit on 1 MVA and its own voltages. */
interface Ratings {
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
  const parallel = trafo.positive("parallel", 1);
  const mva = trafo.positive("sn_mva") * parallel;
  const tapsOn = (side: string): Tap[] =>
    ["tap", "tap2"].flatMap((changer) => (trafo.text(`${changer}_side`) === side ? tapOf(trafo, changer, net) : []));
  const ratings: Ratings = {
    hvKv: trafo.positive("vn_hv_kv"),
    lvKv: trafo.positive("vn_lv_kv"),
    degrees: trafo.number("shift_degree", 0),
    hvTaps: tapsOn("hv"),
    lvTaps: tapsOn("lv"),
    leakage: leakageOf(trafo, "", mva, net),
    magnetising: scaled(magnetisingOf(trafo, mva / parallel), parallel),
    hvShare: {
      r: trafo.number("leakage_resistance_ratio_hv", 0.5),
      x: trafo.number("leakage_reactance_ratio_hv", 0.5),
    },
  };
  const circuit = circuitOf(ratings, buses[0], buses[1], net);
  net.grid.addBranch(trafo.line, { id: trafo.id, name: trafo.text("name"), closed, ...circuit });
}

/** As in pandapower, three two-winding transformers meet at a star point on the high-voltage bus's base. */
export function readThreeWinding(trafo: Element, net: Net): void {
  const { grid } = net;
  const { buses, closed } = net.connect(trafo, SIDES);
  const name = trafo.text("name");
  const star = grid.addBus(trafo.line, { id: `${trafo.id}-star`, name, baseKv: net.kvOf(buses[0]) });
  const mva = SIDES.map((side) => trafo.positive(`sn_${side}_mva`));
  const kv = SIDES.map((side) => trafo.positive(`vn_${side}_kv`));
  const [z12, z23, z31] = SIDES.map((side, at) =>
    leakageOf(trafo, `_${side}`, Math.min(mva[at], mva[(at + 1) % 3]), net),
  );
  const lossSides = [...SIDES, "star"];
  const lossSide = trafo.choice("loss_side", lossSides, net.file.options.choice("trafo3w_losses", lossSides, "hv"));
  if (lossSide === "star" && closed) {
    const toSystem = (net.kvOf(star) / kv[0]) ** 2 / grid.baseMva;
    grid.addShunt(trafo.line, star, scaled(magnetisingOf(trafo, mva[0]), toSystem));
  }

  starOf(z12, z23, z31).forEach((leakage, at) => {
    const side = SIDES[at];
    const taps = trafo.text("tap_side") === side ? tapOf(trafo, "tap", net) : [];
    const atStar = trafo.flag("tap_at_star_point", false);
    const outer = atStar ? [] : taps;
    const inner = atStar ? taps.map(({ factor, radians }) => ({ factor: 1 / factor, radians: -radians })) : [];
    const ratings: Ratings = {
      hvKv: kv[0],
      lvKv: kv[at],
      degrees: side === "hv" ? 0 : trafo.number(`shift_${side}_degree`, 0),
      hvTaps: side === "hv" ? outer : inner,
      lvTaps: side === "hv" ? inner : outer,
      leakage,
      magnetising: lossSide === side ? magnetisingOf(trafo, mva[at]) : NO_ADMITTANCE,
      hvShare: { r: 0.5, x: 0.5 },
    };
    const circuit = side === "hv" ? circuitOf(ratings, buses[at], star, net) : circuitOf(ratings, star, buses[at], net);
    grid.addBranch(trafo.line, { id: `${trafo.id}-${side}`, name, closed, ...circuit });
  });
}

function presentStep(trafo: Element, net: Net): Element | null {
  if (!trafo.flag("tap_dependency_table", false)) return null;
  return net.characteristic("trafo_characteristic_table", trafo, trafo.number("tap_pos"));
}

/** Empty where the changer has no position or no type. */
function tapOf(trafo: Element, changer: string, net: Net): Tap[] {
  const step = changer === "tap" ? presentStep(trafo, net) : null;
  if (step)
    return [{ factor: step.positive("voltage_ratio"), radians: step.number("angle_deg", 0) / DEGREES_PER_RADIAN }];

  const steps = trafo.number(`${changer}_pos`, NaN) - trafo.number(`${changer}_neutral`, NaN);
  if (Number.isNaN(steps)) return [];
  const change = (steps * trafo.number(`${changer}_step_percent`, 0)) / 100;
  const angle = trafo.number(`${changer}_step_degree`, 0) / DEGREES_PER_RADIAN;
  const before3 = trafo.flag(`${changer}_phase_shifter`, false) ? "Ideal" : "Ratio";
  const type = trafo.hasColumn(`${changer}_changer_type`) ? trafo.text(`${changer}_changer_type`) : before3;
  if (type === "Ideal") {
    if (angle !== 0 && change !== 0)
      throw trafo.fault("is an ideal phase shifter with a step in both degrees and percent");
    return [{ factor: 1, radians: angle === 0 ? 2 * Math.asin(change / 2) : steps * angle }];
  }
  if (type === "Ratio" || type === "Symmetrical") {
    const [real, imaginary] = [1 + change * Math.cos(angle), change * Math.sin(angle)];
    return [{ factor: Math.hypot(real, imaginary), radians: Math.atan2(imaginary, real) }];
  }
  if (steps !== 0 && (change !== 0 || angle !== 0)) {
    net.grid.warn(
      trafo.line,
      `${trafo.label} has a tap position but no type of changer; as in pandapower, it has no effect.`,
    );
  }
  return [];
}

function leakageOf(trafo: Element, suffix: string, mva: number, net: Net): Impedance {
  if (trafo.flag("tap_dependent_impedance", false)) {
    net.grid.warn(
      trafo.line,
      `${trafo.label} has a spline for its impedance, which is not modelled; the rated one is used.`,
    );
  }
  const source = presentStep(trafo, net) ?? trafo;
  const [z, r] = ["vk", "vkr"].map((part) => source.number(`${part}${suffix}_percent`) / 100 / mva);
  if (Math.abs(r) > Math.abs(z)) throw trafo.fault(`has a vkr${suffix}_percent above its vk${suffix}_percent`);
  return { r, x: Math.sign(z) * Math.sqrt(z ** 2 - r ** 2) };
}

function magnetisingOf(trafo: Element, mva: number): Admittance {
  const g = trafo.number("pfe_kw", 0) / 1000;
  const magnitude = (trafo.number("i0_percent", 0) / 100) * mva;
  return { g, b: -Math.sqrt(Math.max(0, magnitude ** 2 - g ** 2)) };
}

/** Everything is referred to the low-voltage side at its tapped voltage. */
function circuitOf(ratings: Ratings, from: number, to: number, net: Net): Omit<Branch, "id" | "name" | "closed"> {
  const { hvTaps, lvTaps, leakage } = ratings;
  const tapped = (kv: number, taps: readonly Tap[]): number => taps.reduce((all, { factor }) => all * factor, kv);
  const turned = (taps: readonly Tap[]): number => taps.reduce((all, { radians }) => all + radians, 0);
  const [hvKv, lvKv] = [tapped(ratings.hvKv, hvTaps), tapped(ratings.lvKv, lvTaps)];
  const toSystem = lvKv ** 2 / net.ohmsPerUnit(to);
  const z = { r: leakage.r * toSystem, x: leakage.x * toSystem };
  const y = scaled(ratings.magnetising, 1 / toSystem);
  const isPi = net.file.options.choice("trafo_model", ["t", "pi"], "t") === "pi";
  return {
    kind: "TRANSFORMER",
    from,
    to,
    ...(isPi ? { ...z, fromShunt: scaled(y, 0.5), toShunt: scaled(y, 0.5) } : piOfTee(z, y, ratings.hvShare)),
    tap: hvKv / net.kvOf(from) / (lvKv / net.kvOf(to)),
    shift: ratings.degrees / DEGREES_PER_RADIAN + turned(hvTaps) - turned(lvTaps),
  };
}

/** For arms a and b with y between them, the series impedance is s = a + b + a·b·y and the shunts b·y/s and a·y/s. */
function piOfTee(z: Impedance, y: Admittance, share: Impedance): Pick<Branch, "r" | "x" | "fromShunt" | "toShunt"> {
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
