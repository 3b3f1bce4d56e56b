"""Invents the planner's cases: shops around Lyon that do not exist, and their orders."""

import csv
from pathlib import Path

import numpy as np

DEPOT, SOUTHERN_DEPOT = (45.7160, 4.9280), (45.5780, 4.8100)
# Each area's centre, roughly, with its number of shops.
AREAS = {
    "Presqu'île": (45.7600, 4.8330, 5),
    "Croix-Rousse": (45.7780, 4.8280, 4),
    "Villeurbanne": (45.7700, 4.8850, 5),
    "Écully": (45.7750, 4.7780, 3),
    "Oullins": (45.7140, 4.8050, 3),
    "Vénissieux": (45.6980, 4.8850, 3),
    "Meyzieu": (45.7670, 5.0030, 3),
    "Rillieux": (45.8200, 4.8980, 3),
    "Givors": (45.5900, 4.7700, 3),
    "Vienne": (45.5250, 4.8750, 4),
    "Crémieu": (45.7250, 5.2500, 2),
    "Neuville": (45.8770, 4.8410, 2),
}
TRADES = ("Épicerie", "Café", "Boulangerie", "Supérette", "Brasserie", "Hôtel", "Cantine")
KM_IN_A_DEGREE = (111.2, 77.6)  # of latitude and of longitude, at Lyon
# When each supermarket takes deliveries, in the order of the areas, and then the depot's day.
HOURS = "6:00-7:30 6:00-9:00 8:00-12:00 9:00-12:00 - 6:00-10:00 7:00-9:00 - 8:30-11:00 7:00-10:00"
HOURS += " 8:00-12:00 7:00-11:00 5:30-14:00"
WEEKDAYS = np.busday_offset("2025-01-06", np.arange(60))


def save(name: str, rows: list[list[object]]) -> None:
    with (Path(__file__).parent / name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def orders(rng: np.random.Generator) -> np.ndarray:
    """Crates a day: more variable than Poisson, and none on the odd day that a shop is shut."""
    mean = rng.choice([8, 12, 16, 22, 30, 42])
    crates = rng.poisson(rng.gamma(mean / 1.2, 1.2, len(WEEKDAYS)))
    return crates * (rng.random(len(WEEKDAYS)) > 0.03)


def shops() -> None:
    """Forty shops under the standard headings, and a quarter's orders in crates."""
    rng = np.random.default_rng(1)
    customers = [["id", "lat", "lon", "demand"], ["Depot", *DEPOT, ""]]
    history = [["id", *WEEKDAYS]]
    for area, (latitude, longitude, count) in AREAS.items():
        for trade in rng.choice(TRADES, count, replace=False):
            place = rng.normal((latitude, longitude), (0.006, 0.008)).round(4)
            opened = rng.choice([0, 15], p=[0.92, 0.08])  # a new shop has no earlier record
            crates = orders(rng)[opened:]
            customers.append([f"{trade} {area}", *place, round(crates.mean(), 1)])
            history.append([f"{trade} {area}", *[""] * opened, *crates])
    save("customers.csv", customers)
    save("history.csv", history)


def supermarkets() -> None:
    """A chain's own export: its stores, their hours, four weeks of pallets, and roads in km."""
    rng = np.random.default_rng(2)
    kinds = [*rng.choice(["Express", "Super"], len(AREAS)), "Distribution Centre"]
    names = [f"{kind} {area}" for kind, area in zip(kinds, AREAS, strict=False)]
    names.append("Saint-Priest DC")
    places = np.array([*(area[:2] for area in AREAS.values()), DEPOT])
    stores = [[kind, name, *place] for kind, name, place in zip(kinds, names, places, strict=True)]
    save("stores.csv", [["Type", "Supermarket", "Lat", "Long"], *stores])
    timed = [[*row, *hours.split("-")] for row, hours in zip(stores, HOURS.split(), strict=True)]
    save("hours.csv", [["Type", "Supermarket", "Lat", "Long", "Opens", "Closes"], *timed])
    south = ["Distribution Centre", "Chasse DC", *SOUTHERN_DEPOT, "6:00", "14:00"]
    save(
        "two-depots.csv", [["Type", "Supermarket", "Lat", "Long", "Opens", "Closes"], *timed, south]
    )

    days = np.datetime64("2025-03-03") + np.arange(28)
    busy = np.tile([1, 1, 1, 1, 1, 0.4, 0], 4) * rng.gamma(40, 1 / 40, 28)  # the same for all
    pallets = rng.poisson(np.outer([10 if kind == "Super" else 5 for kind in kinds[:-1]], busy))
    rows = [[name, *row] for name, row in zip(names, pallets, strict=False)]
    save("pallets.csv", [["Supermarket", *days], *rows])

    straight = np.linalg.norm((places[:, None] - places) * KM_IN_A_DEGREE, axis=-1)
    roads = (straight * rng.uniform(1.25, 1.35, straight.shape)).round(1)
    rows = [[name, *row] for name, row in zip(names, roads, strict=True)]
    save("roads.csv", [["", *names], *rows])
    save("half-year.csv", orders := half_year(kinds[:-1], names[:-1]))
    example(timed, orders)


def example(places: list[list[object]], orders: list[list[object]]) -> None:
    """The tables of `sdvrp example`: the last 40 days, listed as an export would."""
    rows = [[name, "depot" * (name == places[-1][1]), *rest] for _, name, *rest in places]
    save("../example/shops.csv", [["name", "type", "lat", "lon", "opens", "closes"], *rows[::-1]])
    lines = [[orders[0][day], row[0], row[day]] for day in range(-40, 0) for row in orders[1:]]
    save("../example/orders.csv", [["date", "name", "pallets"], *lines])


def half_year(kinds: list[str], names: list[str]) -> list[list[object]]:
    """Weekdays on which trade grows, and one in eight is busy for everyone."""
    rng = np.random.default_rng(3)
    days = np.busday_offset("2025-04-01", np.arange(120))
    levels = np.geomspace(0.85, 1.2, len(days)) * np.where(rng.random(len(days)) < 1 / 8, 1.35, 1)
    means = np.outer([9 if kind == "Super" else 4.5 for kind in kinds], levels)
    pallets = np.rint(means * rng.lognormal(0, 0.15, means.shape)).astype(int)
    rows = [[name, *row] for name, row in zip(names, pallets, strict=True)]
    return [["Supermarket", *days], *rows]


def two_months() -> None:
    """Twenty shops, some with chilled goods. By April two close, three open and one grows."""
    rng = np.random.default_rng(4)
    rows: list[list[object]] = []
    for area, (latitude, longitude, count) in list(AREAS.items())[:7]:
        for trade in rng.choice(TRADES, min(count, 4 if count > 4 else 3), replace=False):
            place = rng.normal((latitude, longitude), (0.006, 0.008)).round(4)
            crates = int(rng.choice([6, 8, 12, 16, 22]))
            volume = round(crates * rng.uniform(0.06, 0.11), 1)
            chilled = "yes" * (trade in ("Épicerie", "Supérette"))
            narrow = "Van; Chilled van" * (area == "Croix-Rousse")
            rows.append([f"{trade} {area}", *place, crates, volume, chilled, narrow])
    head = [["id", "lat", "lon", "demand", "volume", "chilled", "vehicles"]]
    head.append(["Depot", *DEPOT, *[""] * 4])
    new, gone = (2, 12, 21), (5, 18)
    save("march.csv", [*head, *(row for at, row in enumerate(rows) if at not in new)])
    rows[8][3:5] = 30, 3.1
    save("april.csv", [*head, *(row for at, row in enumerate(rows) if at not in gone)])


if __name__ == "__main__":
    shops()
    supermarkets()
    two_months()
