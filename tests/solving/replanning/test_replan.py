"""Replanning on a street with the depot at one end, where the right answers can be seen."""

import logging
from concurrent.futures import ThreadPoolExecutor

import pytest

import sdvrp
from sdvrp import Plan, Route, Vehicle

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

PLACES = {"a": 10, "b": 11, "c": 12, "d": 20, "e": 21, "f": 22, "g": 30, "h": 31, "new": 21.5}


def street(orders, fleet=None, **rules):
    """Demand is fixed, and a route takes at most its capacity of 10."""
    return sdvrp.Problem(
        demand=sdvrp.Fixed(list(orders.values())),
        fleet=fleet or {10: None},
        coordinates=[(0, 0), *((PLACES[name], 0) for name in orders)],
        ids=["depot", *orders],
        rules=sdvrp.Rules(**{"recourse": "classical", "max_load_factor": 1} | rules),
    )


def planned(problem, *routes):
    nodes = ([problem.ids.index(name) for name in route] for route in routes)
    return sdvrp.evaluate(problem, Plan(Route(each, problem.capacity) for each in nodes))


def names(result):
    return [[result.problem.ids[x] for x in route.customers] for route in result.plan.routes]


ORDERS = {"a": 3, "b": 3, "c": 3, "d": 3, "e": 3, "f": 2, "g": 5, "h": 4}
MARCH = planned(street(ORDERS), "gh", "cab", "def")


def mended(orders, **options):
    return sdvrp.solve(street(orders, **options), start=MARCH, iterations=0)


def without(*gone):
    return {name: order for name, order in ORDERS.items() if name not in gone}


def test_an_unchanged_table_leaves_even_a_poor_order_alone():
    result = mended(ORDERS)
    assert (result.plan, result.iterations) == (MARCH.plan, 0)
    assert result.changes == ((), (), (), ())
    assert "No customer was added, removed or moved." in str(result)


def test_customers_come_and_go_and_nobody_else_moves():
    """The rows are in another order too, so the nodes are no guide."""
    result = mended({"new": 2} | dict(reversed(without("a").items())))
    assert [sorted(route) for route in names(result)] == [["g", "h"], ["b", "c"], [*"def", "new"]]
    assert result.changes[:2] == (("new",), ("a",))
    assert result.changes.moved == ()
    assert "Added (1): new (route 3)\nRemoved (1): a" in str(result)


def test_an_overloaded_route_loses_one_customer_and_not_two():
    """Route 3 is 3 over. Only route 2 has room, for 3."""
    result = mended(without("a") | {"b": 4, "d": 8, "e": 3}, max_vehicles=3, share_steps=1)
    assert result.changes.moves == (("e", ("3",), (2,)),)
    assert "Moved (1): e (from 3 to 2)" in str(result)


def test_a_new_customer_takes_the_place_of_one_who_fits_elsewhere():
    """No route has room for 4, but route 3 does once f has gone to route 1."""
    result = mended(ORDERS | {"h": 3, "new": 4}, max_vehicles=3, share_steps=1)
    assert result.changes.moves == (("f", ("3",), (1,)),)


def test_a_spare_vehicle_saves_a_move():
    result = mended(ORDERS | {"g": 9}, fleet={10: None, 15: 1})
    assert [route.capacity for route in result.routes] == [15, 10, 10]
    assert names(result) == names(MARCH)


def test_routes_outlive_their_type_of_vehicle():
    result = mended(ORDERS, fleet=[Vehicle(8, name="van"), Vehicle(12, 2, name="lorry")])
    assert [route.vehicle for route in result.routes] == ["lorry", "lorry", "van"]
    assert names(result) == names(MARCH)


def test_with_a_vehicle_fewer_the_shortest_route_is_shared_out():
    result = mended(ORDERS | {"g": 2, "h": 1}, max_vehicles=2)
    assert sorted(result.changes.moved) == ["g", "h"]


def test_a_customer_who_outgrows_any_vehicle_is_split():
    result = mended(ORDERS | {"g": 14})
    assert result.changes.moved == ("g",)
    assert sum("g" in route for route in names(result)) == 2


def test_other_shares_are_no_move():
    before = street({"a": 5, "d": 10, "g": 5})
    start = sdvrp.evaluate(before, Plan([[1, (2, 0.5)], [(2, 0.5), 3]]))
    result = sdvrp.solve(street({"a": 7, "d": 10, "g": 3}), start=start, iterations=0)
    assert [dict(route.visits)[2] for route in result.plan.routes] == [0.3, 0.7]
    assert result.changes.moved == ()


def test_numbers_have_no_gaps_so_the_last_route_takes_a_free_one():
    result = mended(without("g", "h"))
    assert names(result) == [list("def"), list("cab")]
    assert (result.changes.renumbered, result.changes.moved) == ((("3", 1),), ())


def test_the_search_keeps_the_numbers():
    start = planned(street(ORDERS, share_steps=1), "gh", "abf", "dec")
    seen = []
    result = sdvrp.solve(start.problem, start=start, iterations=500, on_best=seen.append)
    assert list(map(sorted, names(result))) == [list("gh"), list("abc"), list("def")]
    assert result.changes.moved == seen[-1].changes.moved == ("c", "f")


@pytest.mark.parametrize(
    "options",
    [{}, {"workers": 2}, pytest.param({"preset": "paper"}, marks=pytest.mark.sweep)],
    ids=["tuned", "workers", "paper"],
)
def test_a_kept_route_only_loses_those_who_are_gone(options):
    """Its order is poor, and the new customer lies on its way."""
    start = planned(street(ORDERS), "gbfa", "ce", "dh")
    problem = street(without("a") | {"new": 1, "g": 3})
    with ThreadPoolExecutor(2) as threads:
        options = options | {"executor": threads} if "workers" in options else options
        result = sdvrp.solve(problem, start=start, keep=[1], iterations=500, **options)
    assert names(result)[0] == list("gbf")
    assert sorted(map(sorted, names(result)[1:])) == [["c", "d"], ["e", "h", "new"]]
    assert result.solver_settings["keep"] == [1]


def test_kept_routes_count_towards_balance():
    """Left to themselves, the others would share the shortest single route, of 44."""
    problem = street(dict.fromkeys(ORDERS, 1), share_steps=1)
    start = planned(problem, "gh", "abc", "def")
    result = sdvrp.solve(problem, start=start, keep=[1], alpha=0, iterations=3000)
    assert result.imbalance == 0
    assert [route.length for route in result.routes] == [62] * len(result.routes)


def test_the_partner_of_a_kept_route_is_mended_but_not_searched(caplog):
    start = sdvrp.evaluate(street({"a": 5, "d": 10, "g": 5}), Plan([[1, (2, 0.5)], [(2, 0.5), 3]]))
    with caplog.at_level(logging.INFO, "sdvrp"):
        result = sdvrp.solve(
            street({"a": 5, "d": 10, "g": 6}), start=start, keep=[1], iterations=100
        )
    assert sorted(names(result)) == [["a", "d"], ["d"], ["g"]]
    assert "route 2 shares a customer with a kept route" in caplog.text


def test_keeping_every_route_leaves_nothing_to_search():
    assert sdvrp.solve(MARCH.problem, start=MARCH, keep=[1, 2, 3]).plan == MARCH.plan


@pytest.mark.parametrize(
    ("problem", "keep", "message"),
    [
        (street(ORDERS | {"g": 7}), [1], "route 1 cannot be kept: it has a mean load of 11, more"),
        (street(ORDERS, {10: 1, 20: 2}), [1, 2], "route 1 cannot be kept: the fleet has no veh"),
        (street(ORDERS), [4], "no route 4 to keep; the starting plan has '1', '2', '3'"),
        (street(ORDERS), [0], "a route to keep must be a whole number of at least 1"),
        (street({"new": 1}), [], "no customer of this plan is in problem; it has 'g', 'h', 'c'"),
    ],
)
def test_what_cannot_be_done_is_refused(problem, keep, message):
    with pytest.raises(sdvrp.InputError, match=message):
        sdvrp.solve(problem, start=MARCH, keep=keep, iterations=0)


def test_keep_needs_a_start():
    with pytest.raises(sdvrp.InputError, match="needs --start"):
        sdvrp.solve(MARCH.problem, keep=[1])


def test_no_room_beside_the_kept_routes():
    problem = street(ORDERS | {"new": 1}, max_vehicles=3)
    with pytest.raises(sdvrp.InfeasibleError, match="Keeping fewer routes may help"):
        sdvrp.solve(problem, start=MARCH, keep=[1, 2, 3], iterations=0)


def test_a_rule_for_the_whole_plan_takes_no_more_moves_than_it_must():
    assert len(mended(ORDERS, min_vehicles=5, share_steps=1).changes.moved) == 2


def test_a_plan_of_mostly_strangers_gets_a_warning():
    with pytest.warns(sdvrp.SdvrpWarning, match="6 of its 8 customers are not in problem"):
        mended({"a": 1, "b": 1})


def test_a_result_with_other_names_for_the_same_nodes_goes_by_node():
    unnamed = sdvrp.Problem(
        demand=MARCH.problem.demand, capacity=10, coordinates=MARCH.problem.coordinates
    )
    assert sdvrp.solve(unnamed, start=MARCH, iterations=0).plan == MARCH.plan


@pytest.mark.sweep
def test_a_backtest_mends_its_start_for_each_fold():
    """One route cannot carry both, so each drives its own 60 and 80."""
    days = sdvrp.Tables.from_history([[9] * 4, [9] * 4])
    places, rules = [(0, 0), (30, 0), (0, 40)], sdvrp.Rules(max_load_factor=1)
    problem = sdvrp.Problem(demand=days, capacity=10, coordinates=places, rules=rules)
    outcome = sdvrp.backtest(problem, train=2, test=2, start=Plan([[1, 2]]), iterations=0)
    assert outcome.stated.cost == 140


def test_a_route_that_is_too_full_goes_out_twice():
    result = mended(ORDERS | {"g": 9}, max_vehicles=3, trips=2)
    assert (names(result), result.plan.routes[0].trips) == (names(MARCH), (1, 2))


def test_trips_survive_and_a_new_customer_gets_one():
    before = street({"a": 5, "d": 10, "g": 5}, max_vehicles=1, trips=2)
    start = sdvrp.evaluate(before, Plan([Route([1, (2, 0.5), (2, 0.5), 3], trips=[1, 1, 2, 2])]))
    assert sdvrp.solve(before, start=start, iterations=0).plan == start.plan
    after = street({"a": 5, "d": 10, "g": 5, "new": 8}, max_vehicles=1, trips=3)
    (route,) = sdvrp.solve(after, start=start, iterations=0).plan.routes
    assert sorted(route.by_trip) == [((1, 1), (2, 0.5)), ((2, 0.5), (3, 1)), ((4, 1),)]


def test_the_routes_of_a_depot_that_has_closed_go_to_the_nearest():
    def towns(*depots):
        return sdvrp.Problem(
            demand=[4, 4],
            capacity=10,
            coordinates=[(x, 0) for x in (depots[0], 10, 90, *depots[1:])],
            ids=[depots[0], "west", "east", *depots[1:]],
            depots=len(depots),
        )

    start = sdvrp.evaluate(towns(0, 100), Plan([Route([1], depot=0), Route([2], depot=3)]))
    result = sdvrp.solve(towns(70, 0), start=start, iterations=0)
    assert [result.problem.ids[route.depot] for route in result.routes] == ["0", "70"]
    assert (result.travel, result.changes.moved) == (60, ())


def test_a_backtest_drives_from_each_depot():
    """A shop lies 10 from each depot. On the last day the eastern one takes a second load."""
    days = sdvrp.Tables.from_history([[4, 4, 4, 4], [4, 4, 4, 14]])
    places = [(0, 0), (10, 0), (90, 0), (100, 0)]
    problem = sdvrp.Problem(demand=days, capacity=10, coordinates=places, depots=2)
    start = Plan([Route([1], depot=0), Route([2], depot=3)])
    outcome = sdvrp.backtest(problem, train=2, test=2, start=start, iterations=0)
    assert (outcome.stated.cost, outcome.driven.cost) == (40, 50)
