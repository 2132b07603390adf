"""The rules of benchmarks/rulebook as an OpenFisca model, whose numbers are 32-bit floats."""

from datetime import date
from itertools import pairwise

import numpy as np
from openfisca_core.entities import build_entity
from openfisca_core.indexed_enums import Enum, EnumArray
from openfisca_core.parameters import ParameterNode
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable

Order = build_entity("order", "orders", "An order", is_person=True)
Venue = Enum("Venue", ["NYSE", "INET", "BRUT"])
Listing = Enum("Listing", ["NYSE", "AMEX", "NASDAQ"])
Side = Enum("Side", ["buy", "sell"])
Group = Enum("Group", ["none", "C", "G1", "G2", "G3"])
Kind = Enum("Kind", ["limit", "g_quote", "buy_minus", "rpi"])
ENUMS = {"venue": Venue, "listing": Listing, "side": Side, "pilot_group": Group, "order_type": Kind}

SWITCHES = {
    "nasdaq_rounds": {"2005-01-01": False, "2006-05-01": True},
    "nyse_rounds": {"2005-01-01": False, "2008-11-28": True},
    "pilot": {"2005-01-01": False, "2016-10-03": True, "2018-09-29": False},
}
STARTS = sorted({date.fromisoformat(day) for days in SWITCHES.values() for day in days})


def mpv(order, period, parameters):
    rules, price, is_nyse = parameters(period), order("price", period), order("venue", period) == Venue.NYSE
    is_fine = (price < 1) if rules.nyse_rounds else (price < 1) & ~is_nyse
    step = np.where(is_fine, 0.0001, np.where(is_nyse & (price >= 100_000), 0.10, 0.01))
    if not rules.pilot:
        return step
    group = order("pilot_group", period)
    is_later = is_nyse & ((group == Group.G2) | (group == Group.G3))
    step = np.where(is_later | (is_nyse & (group == Group.G1)), 0.05, step)
    return np.where(is_later & (order("order_type", period) == Kind.rpi), 0.005, step)


def working_price(order, period, parameters):
    rules, price, is_nyse = parameters(period), order("price", period), order("venue", period) == Venue.NYSE
    if not rules.nasdaq_rounds:
        return price
    rounds = ~is_nyse & (order("listing", period) != Listing.NASDAQ)
    rounds = (price < 1) & (rounds | is_nyse if rules.nyse_rounds else rounds)
    pennies = np.where(order("side", period) == Side.buy, np.floor(price * 100), np.ceil(price * 100))
    return np.where(rounds, pennies / 100, price)


def allowed(order, period, parameters):
    steps = order("price", period) / order("mpv", period)
    is_on_grid = steps == np.round(steps)
    if not parameters(period).pilot:
        return is_on_grid
    kind = order("order_type", period)
    is_third = (order("venue", period) == Venue.NYSE) & (order("pilot_group", period) == Group.G3)
    return is_on_grid & ~(is_third & ((kind == Kind.g_quote) | (kind == Kind.buy_minus)))


def _system():
    system = TaxBenefitSystem([Order])
    variables = {"price": {"value_type": float}, "allowed": {"value_type": bool, "formula": allowed}}
    variables |= {one.__name__: {"value_type": float, "formula": one} for one in (mpv, working_price)}
    for name, enum in ENUMS.items():
        variables[name] = {"value_type": Enum, "possible_values": enum, "default_value": next(iter(enum))}
    for name, keys in variables.items():
        system.add_variable(type(name, (Variable,), {"entity": Order, "definition_period": DateUnit.DAY, **keys}))
    switches = {name: {"values": {day: {"value": on} for day, on in days.items()}} for name, days in SWITCHES.items()}
    system.parameters = ParameterNode("", data=switches)
    return system


class Model:
    """Holds a frame's orders as OpenFisca takes them: days, 32-bit prices, and enums already encoded."""

    def __init__(self, frame):
        self._system = _system()
        self._days = frame["date"].to_physical().to_numpy()
        self._inputs = {"price": frame["price"].cast(float).to_numpy().astype(np.float32)}
        for name, enum in ENUMS.items():
            codes = {member.name: member.index for member in enum}
            self._inputs[name] = frame[name].cast(str).replace_strict(codes).to_numpy().astype(np.uint8)

    def answers(self):
        """One simulation for each period of the rules, with the answers put back in the orders' own order."""
        found = {"allowed": bool, "mpv": np.float32, "working_price": np.float32}
        found = {name: np.empty(len(self._days), dtype) for name, dtype in found.items()}
        epoch = date(1970, 1, 1)
        for start, end in pairwise([*STARTS, date.max]):
            rows = np.flatnonzero((self._days >= (start - epoch).days) & (self._days < (end - epoch).days))
            simulation = SimulationBuilder().build_default_simulation(self._system, len(rows))
            for name, column in self._inputs.items():
                cells = column[rows]
                simulation.set_input(name, str(start), EnumArray(cells, ENUMS[name]) if name in ENUMS else cells)
            for name, column in found.items():
                column[rows] = simulation.calculate(name, str(start))
        return found
