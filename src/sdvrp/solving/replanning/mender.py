"""Making every route keep its rules, and placing the new customers, with few moves.

A customer who fits nowhere may take the place of others, who then need places of their own. Such
chains are tried with no further move first, then with one, and so on. Of equally short ones, the
best by the objective is taken.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, combinations, islice, product

import numpy as np

from sdvrp.model.limits import load_amounts
from sdvrp.model.plan import Visit
from sdvrp.recourse.limits import most_vehicles
from sdvrp.recourse.objective import objective_weights
from sdvrp.recourse.violations import IMBALANCE_TOLERANCE
from sdvrp.solving.replanning.outset import Outset
from sdvrp.solving.replanning.tours import Tour, Tours

State = tuple[Tour, ...]
"""A tour keeps its index, though it may become empty. New ones come last."""
Group = frozenset[int]

_LONGEST_CHAIN = 3
_ROUTES_PRICED, _CHAINS_PRICED, _ROUTES_DISTURBED = 6, 4, 12
_MOST_GROUPS = 500
# Questions to the gate. They bound the work on chains, and give the same plan on any machine.
_QUESTIONS_FOR_ONE, _QUESTIONS_FOR_ALL = 10_000, 150_000


class Mender:
    def __init__(
        self, maker: Tours, outset: Outset, alpha: float, is_late: Callable[[], bool]
    ) -> None:
        self.maker, self.problem, self.outset = maker, maker.problem, outset
        self._weights, self.is_late = objective_weights(self.problem, alpha), is_late
        self._most_routes = most_vehicles(self.problem)
        self._known = frozenset(x for tour in outset.tours for x in tour.customers)
        self._were_split = {x for tour in outset.tours for x, share in tour.visits if share < 1}
        self._nearest: dict[int, list[int]] = {}
        self._questions_left, self._last_question = _QUESTIONS_FOR_ALL, 0

    def mend(self) -> State:
        """Every tour is allowed. Customers for whom no place was found are left out."""
        state = self.outset.tours
        self.maker.audit(state)
        while True:
            mended = self._placing_the_rest(self._mending_each(state))
            if self.maker.audit([tour for tour in mended if tour not in state]):
                return mended
            state = mended

    def _mending_each(self, state: State) -> State:
        for index in sorted(range(len(state)), key=lambda each: -len(state[each].visits)):
            while index not in self.outset.kept and not state[index].is_allowed:
                if (mended := self._mend_tour(state, index)) is None:
                    break
                state = mended
        return state

    def _placing_the_rest(self, state: State) -> State:
        served = {customer for tour in state for customer in tour.customers}
        for customer in self._hardest_first(set(self.problem.customers) - served):
            if not self.is_late():
                state = self._shortest(state, [(state, [customer])]) or state
        return state

    # What a plan is worth

    def moved(self, state: State) -> set[int]:
        origin, moved = self.outset.tours, set[int]()
        for index, tour in enumerate(state):
            if index >= len(origin):
                moved |= tour.customers
            elif tour is not origin[index]:
                moved |= tour.customers ^ origin[index].customers
        return moved & self._known

    def breach(self, state: State) -> tuple[int, float]:
        """The routes that a plan lacks, and its imbalance beyond the limit."""
        rules, tours = self.problem.rules, _in_use(state)
        lacking = max((rules.min_vehicles or 0) - len(tours), 0)
        if rules.max_imbalance is None or not tours:
            return lacking, 0.0
        measures = [tour.priced.measure for tour in tours]
        allowed = rules.max_imbalance + IMBALANCE_TOLERANCE * max(map(abs, measures))
        return lacking, max(float(np.std(measures)) - allowed, 0)

    def _best(self, states: Iterable[State]) -> State | None:
        def rank(state: State) -> tuple[object, ...]:
            routes = [tour.priced for tour in _in_use(state)]
            cost, (cost_weight, weight) = sum(route.cost for route in routes), self._weights
            sigma = np.std([route.measure for route in routes]) if weight and routes else 0
            return self.breach(state), cost_weight * cost + weight * sigma, cost

        counted = [(len(self.moved(state)), state) for state in states]
        fewest = min((moves for moves, _ in counted), default=0)
        rivals = [state for moves, state in counted if moves == fewest]
        return min(rivals, key=rank) if len(rivals) > 1 else next(iter(rivals), None)

    # Vehicles

    def spare_types(self, state: State, index: int) -> list[int]:
        """Those that the tour at this index could take, its own first. It keeps its depot."""
        others = (tour for at, tour in enumerate(state) if tour.visits and at != index)
        in_use = Counter(tour.vehicle for tour in others if tour.vehicle is not None)
        if in_use.total() >= self._most_routes:
            return []
        own, types = state[index].vehicle if index < len(state) else None, self.problem.vehicles
        spare = [kind for kind, each in enumerate(types) if in_use[kind] < (each.count or math.inf)]
        if own is not None and state[index].visits:
            spare = [kind for kind in spare if self.maker.depots[kind] == self.maker.depots[own]]
        return sorted(spare, key=lambda kind: kind != own)

    def _has_spare(self, state: State) -> bool:
        """Whether some vehicle stands idle, even if no further route may be opened."""
        types = self.problem.vehicles
        return sum(bool(tour.visits) for tour in state) < sum(
            each.count or math.inf for each in types
        )

    def _trades(self, state: State, index: int) -> Iterator[State]:
        """The tour takes the vehicle of another, which takes this one's or a spare one."""
        tour, spare = state[index], self.spare_types(state, index)
        for at, other in enumerate(state):
            is_open = at not in self.outset.kept and other.visits and other.vehicle != tour.vehicle
            if is_open and other.nodes[0] == tour.nodes[0] and tour.on(other.vehicle).is_allowed:
                traded = put(state, index, tour.on(other.vehicle))
                yield from (put(traded, at, x) for x in map(other.on, spare) if x.is_allowed)

    # A route that breaks a rule

    def _mend_tour(self, state: State, index: int) -> State | None:
        """None if it cannot let go of enough customers."""
        tour, types = state[index], self.spare_types(state, index)
        ways = [each.on(kind) for each in tour.variants() for kind in types]
        intact = [put(state, index, way) for way in ways if way.is_allowed]
        if mended := self._best(intact or islice(self._trades(state, index), _ROUTES_PRICED)):
            return mended
        cuts = [
            (put(self.without(state, group), index, rest), self._hardest_first(group))
            for group, rest in self._sheddings(tour, types)
        ]
        if not cuts:
            return None
        if self.is_late():
            return cuts[0][0]
        return self._shortest(state, cuts) or cuts[0][0]

    def _sheddings(self, tour: Tour, types: Sequence[int | None]) -> list[tuple[Group, Tour]]:
        """Small groups without which the rest is allowed, each with that rest. The best first."""
        free = [x for x in tour.served if x not in self.outset.pinned]
        found: dict[Group, Tour] = {}

        def note(group: Group) -> None:
            rests = (tour.without(group).on(kind) for kind in types or [None])
            if rest := next((each for each in rests if each.is_allowed), None):
                found[group] = rest

        for size in range(1, len(free) + 1):
            is_enough = size > min(map(len, found), default=size) + 1
            if is_enough or (size > 1 and math.comb(len(free), size) > _MOST_GROUPS):
                break
            for group in combinations(free, size):
                note(frozenset(group))
        if not found:
            for kind, order in product(types, self._orders_of_worth(tour)):
                note(_misfits(tour.on(kind), [x for x in order if x in free]))
            note(frozenset(free))

        def promise(group: Group) -> tuple[int, int, float]:
            """Some may fit again at another place on the same route, which is no move."""
            back = rest = found[group]
            for visit in (each for each in tour.visits if each.customer in group):
                back = next(iter(back.offers(visit)), back) if in_order else back
            return len(tour.served) - len(back.served), len(group), rest.legs.sum()

        in_order = self.maker.gatekeeper.gate.depends_on_order or tour.legs.max() == np.inf
        in_order |= max(self.maker.most_trips) > 1
        return [(group, found[group]) for group in sorted(found, key=promise)]

    def _orders_of_worth(self, tour: Tour) -> list[list[int]]:
        """Who should stay first: by each load, by the drive to them, and as they are visited."""
        nodes = tour.nodes[1:-1]
        amounts = [self.problem.means[nodes], *load_amounts(self.problem)[nodes].T]
        keys = [*amounts, tour.legs[:-1] + tour.legs[1:], np.arange(len(nodes))]
        return [nodes[np.argsort(key, kind="stable")].tolist() for key in keys]

    def without(self, state: State, group: Group) -> State:
        return tuple(tour.without(group) for tour in state)

    # Chains

    def _shortest(self, state: State, cuts: Sequence[tuple[State, list[int]]]) -> State | None:
        """The best way to complete one of these plans, each with a few customers to place."""
        fewest = min(len(waiting) for _, waiting in cuts)
        for moves in range(fewest, fewest + _LONGEST_CHAIN + 1):
            if moves == fewest + 1:
                allowance = min(self._questions_left, _QUESTIONS_FOR_ONE)
                self._last_question = self.maker.questions + allowance
            asked = self.maker.questions
            completed = chain.from_iterable(
                self._place_all(cut, waiting, max(moves - len(waiting), 0))
                for position, (cut, waiting) in enumerate(cuts)
                if len(waiting) <= moves or position == 0
            )
            sound = (each for each in completed if _breaks_no_other(state, each))
            best = self._best(islice(sound, _CHAINS_PRICED))
            self._questions_left -= (self.maker.questions - asked) * (moves > fewest)
            if best:
                return best
        return None

    def _place_all(self, state: State, waiting: Sequence[int], moves: int) -> Iterator[State]:
        """Ways to place these customers that move at most so many others."""
        if not waiting:
            yield state
            return
        customer, *others = waiting
        if placed := self.place(state, customer):
            yield from self._place_all(placed, others, moves)
            if not others:
                return
        for index in self._near(state, customer)[: _ROUTES_DISTURBED * bool(moves)]:
            free = [x for x in state[index].served if x not in self.outset.pinned]
            sizes = [size for size in (1, 2) if size <= moves]
            for group in map(frozenset, chain(*(combinations(free, size) for size in sizes))):
                if self.maker.questions >= self._last_question or self.is_late():
                    return
                if offers := state[index].without(group).offers(Visit(customer)):
                    displaced = put(self.without(state, group), index, offers[0])
                    yield from self._place_all(displaced, [*group, *others], moves - len(group))

    # One customer

    def place(self, state: State, customer: int) -> State | None:
        """At the best place that moves nobody else. It is split only if it was, or must be."""
        whole = [put(state, *each) for each in self._offers(state, Visit(customer))]
        was_split = customer in self._were_split
        return self._best(
            [*whole, *self._splits(state, customer)] if was_split or not whole else whole
        )

    def _offers(self, state: State, visit: Visit) -> Iterator[tuple[int, Tour]]:
        """Those of the nearest routes that can take a visit, and of a new route of each type."""
        spare, found = self.spare_types(state, len(state)), 0
        may_change = len(self.problem.vehicles) > 1 and self._has_spare(state)
        for index in self._near(state, visit.customer):
            tour = state[index]
            offers = tour.offers(visit) if tour.visits else []
            if not offers and tour.vehicle is not None and (may_change or not tour.visits):
                types = self.spare_types(state, index)
                offers = [each for kind in types for each in tour.on(kind).offers(visit)]
            yield from ((index, each) for each in offers)
            if (found := found + bool(offers)) == _ROUTES_PRICED:
                break
        for kind in spare:
            yield from ((len(state), each) for each in self.maker.tour(kind).offers(visit))

    def _splits(self, state: State, customer: int) -> Iterator[State]:
        """For a few of the shares that fit, the most even first."""
        steps, found = self.problem.rules.share_steps, 0
        for taken in range((steps + 1) // 2, steps):
            one, other = Visit(customer, taken / steps), Visit(customer, (steps - taken) / steps)
            firsts = list({at: put(state, at, x) for at, x in self._offers(state, one)}.values())
            if not firsts or found >= _MOST_GROUPS // 10:
                return
            for first in firsts:
                for offer in islice(self._offers(first, other), _CHAINS_PRICED):
                    found += 1
                    yield put(first, *offer)

    def _near(self, state: State, customer: int) -> list[int]:
        """The tours that may change: its own, the new ones, and then the others by distance."""
        origin = self.outset.tours
        if customer not in self._nearest:
            roads = self.problem.distances
            apart = roads[customer] + roads[:, customer]
            gaps = [
                -1 if customer in tour.customers else apart[tour.served].min(initial=math.inf)
                for tour in origin
            ]
            order = np.argsort(gaps, kind="stable").tolist()
            self._nearest[customer] = [index for index in order if index not in self.outset.kept]
        roads = self.problem.distances[customer]
        opened = [index for index in range(len(origin), len(state)) if state[index].visits]
        opened.sort(key=lambda index: roads[state[index].served].min())
        old = self._nearest[customer]
        return [*old[:2], *opened[:2], *old[2:], *opened[2:]]

    def _hardest_first(self, customers: Iterable[int]) -> list[int]:
        problem = self.problem

        def hardness(customer: int) -> tuple[bool, float, int]:
            is_choosy = bool(problem.allowed_vehicles[customer - 1] or problem.skills[customer - 1])
            return is_choosy, problem.means[customer], -customer

        return sorted(customers, key=hardness, reverse=True)


def put(state: State, index: int, tour: Tour) -> State:
    return (*state[:index], tour, *state[index + 1 :])


def _in_use(state: State) -> list[Tour]:
    return [tour for tour in state if tour.visits and tour.is_allowed]


def _breaks_no_other(before: State, after: State) -> bool:
    """A route may break a rule by losing a visit, as where two stops have no road between them."""
    pairs = zip(before, after, strict=False)
    return all(new is old or new.is_allowed or not old.is_allowed for old, new in pairs)


def _misfits(tour: Tour, by_worth: Sequence[int]) -> Group:
    """Those who are left over if each in turn gets its place back where the rules allow."""
    out = frozenset(by_worth)
    for customer in by_worth:
        if tour.without(out - {customer}).is_allowed:
            out -= {customer}
    return out
