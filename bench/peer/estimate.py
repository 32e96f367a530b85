"""Estimates some scans with power-grid-model's iterative linear method.

Reads a grid, its sensors and the scans as JSON on standard input, per unit on a base of 1 MVA and 1 kV. Writes the time
of each estimate and its voltages as JSON.
"""

import json
import sys
import time
from importlib.metadata import version

import numpy as np
from power_grid_model import CalculationMethod, MeasuredTerminalType, PowerGridModel, initialize_array

VOLTS, WATTS, HERTZ = 1e3, 1e6, 50.0

given = json.load(sys.stdin)
next_id = 0


def components(kind, count, **columns):
    global next_id
    array = initialize_array("input", kind, count)
    array["id"] = np.arange(next_id, next_id + count)
    next_id += count
    for name, values in columns.items():
        array[name] = values
    return array


def column(rows, name):
    return np.array([row[name] for row in rows])


buses, branches, voltage_meters, power_meters = (given[name] for name in ("buses", "branches", "voltages", "powers"))
injecting = np.flatnonzero(column(buses, "injects"))

node = components("node", len(buses), u_rated=VOLTS)
line = components(
    "line",
    len(branches),
    from_node=column(branches, "from"),
    to_node=column(branches, "to"),
    from_status=column(branches, "closed"),
    to_status=column(branches, "closed"),
    r1=column(branches, "r"),
    x1=column(branches, "x"),
    c1=column(branches, "b") / (2 * np.pi * HERTZ),
    tan1=0,
)
with_shunt = np.flatnonzero(np.hypot(column(buses, "g"), column(buses, "b")))
shunt = components(
    "shunt", len(with_shunt), node=with_shunt, status=1, g1=column(buses, "g")[with_shunt], b1=column(buses, "b")[with_shunt]
)
# A node without an appliance is taken to inject nothing, as Gridtruth takes it.
load = components("sym_load", len(injecting), node=injecting, status=1, type=0, p_specified=0, q_specified=0)
source = components("source", 1, node=given["reference"], status=1, u_ref=1)

voltage_sensor = components(
    "sym_voltage_sensor",
    len(voltage_meters),
    measured_object=column(voltage_meters, "bus"),
    u_sigma=column(voltage_meters, "stdDev") * VOLTS,
    u_measured=VOLTS,
)
TERMINALS = {"bus": MeasuredTerminalType.node, "from": MeasuredTerminalType.branch_from, "to": MeasuredTerminalType.branch_to}
power_sensor = components(
    "sym_power_sensor",
    len(power_meters),
    measured_object=[meter["place"] + (0 if meter["terminal"] == "bus" else len(buses)) for meter in power_meters],
    measured_terminal_type=[TERMINALS[meter["terminal"]] for meter in power_meters],
    p_sigma=column(power_meters, "stdDev") * WATTS,
    q_sigma=column(power_meters, "stdDev") * WATTS,
    p_measured=0,
    q_measured=0,
)
model = PowerGridModel(
    {
        "node": node,
        "line": line,
        "shunt": shunt,
        "sym_load": load,
        "source": source,
        "sym_voltage_sensor": voltage_sensor,
        "sym_power_sensor": power_sensor,
    },
    system_frequency=HERTZ,
)

estimates = []
for scan in given["scans"]:
    voltages = initialize_array("update", "sym_voltage_sensor", len(voltage_sensor))
    voltages["id"], voltages["u_measured"] = voltage_sensor["id"], np.array(scan["voltages"]) * VOLTS
    powers = initialize_array("update", "sym_power_sensor", len(power_sensor))
    powers["id"] = power_sensor["id"]
    powers["p_measured"], powers["q_measured"] = np.array(scan["active"]) * WATTS, np.array(scan["reactive"]) * WATTS

    start = time.perf_counter()
    model.update(update_data={"sym_voltage_sensor": voltages, "sym_power_sensor": powers})
    state = model.calculate_state_estimation(calculation_method=CalculationMethod.iterative_linear, max_iterations=200)
    milliseconds = 1000 * (time.perf_counter() - start)

    magnitudes, angles = state["node"]["u_pu"], state["node"]["u_angle"]
    angles = np.degrees(angles - angles[given["reference"]])
    estimates.append({"milliseconds": milliseconds, "voltageMagnitudes": magnitudes.tolist(), "voltageAngles": angles.tolist()})

json.dump({"version": version("power-grid-model"), "estimates": estimates}, sys.stdout)
