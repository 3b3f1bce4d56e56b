"""New routes for the pool, from the prices that its LP puts on the customers.

A split pays only if two routes have just the right room at once, which the search may never see.
Here each promising route, whole or less one visit, makes an offer for each share of each customer.
The best offers are then paired, however far apart their routes are.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp.alns.draft.convolution import ordered_key
from sdvrp.alns.draft.day.punctuality import is_on_time
from sdvrp.alns.draft.editing import forget_changes, link, open_route, unlink
from sdvrp.alns.draft.encoding import route_end
from sdvrp.alns.draft.finishing import finish
from sdvrp.alns.draft.pricing import reprice, reprice_changed
from sdvrp.alns.draft.score import is_balancing
from sdvrp.alns.draft.setup import empty_draft
from sdvrp.alns.draft.state import DEPOT, UNUSED, Aim, State
from sdvrp.alns.loop import Search
from sdvrp.alns.memory.recombination import Duals
from sdvrp.alns.memory.route_pool import Pool, empty_pool, pool_changed_routes
from sdvrp.alns.operators.candidate_routes import fits
from sdvrp.alns.operators.insertion_prices import least_price
from sdvrp.alns.operators.placement import Place, insert, nowhere
from sdvrp.arrays import Floats, Integers
from sdvrp.compiled import inline, inner, kernel
from sdvrp.compiled.records import Records, records
from sdvrp.compiled.references import by_reference
from sdvrp.problem import Problem
from sdvrp.recourse.ordering import Stops

_BIDS_KEPT, _ENTRIES = 24, 2**15
_PAIRS = 100  # the product of two bids' places, at most
_WHOLE = -1


class Bid:
    """A route with one more visit. It lies in `Auction.rows`, and leaves out the row `skipped`."""

    excess: float
    """Its reduced cost, before the price of that visit's customer."""
    entry: int
    first: int
    skipped: int
    after: int
    backwards: bool


class Auction(NamedTuple):
    state: State
    """With an empty plan, as a workbench."""
    stops: Stops
    pool: Pool
    rows: NDArray[np.int32]
    """The pool's most promising entries."""
    prices: Floats
    """Of each node, and then of each type of vehicle."""
    bids: Records[Bid]
    """By customer and steps, the best first."""
    seen: Integers


def price_routes(problem: Problem, search: Search, aim: Aim, duals: Duals) -> Pool:
    """A pool of new routes and pairs, ranked by their excess."""
    state, valley = search.state._replace(plan=empty_draft(problem)), search.state.valley
    bids = records(Bid, problem.size + 1, problem.rules.share_steps + 1, _BIDS_KEPT)
    bids["excess"] = math.inf
    valley.centre, valley.stiffness, valley.patience = duals.centre, duals.stiffness, 1
    fresh, seen = empty_pool(_ENTRIES), np.zeros(_ENTRIES, np.int64)
    _hold(
        Auction(state, search.stops, fresh, duals.promising, duals.prices, bids, seen),
        aim,
        duals.effort,
        duals.reach,
    )
    valley.stiffness = 0
    if state.day:
        state.day.spanned[:] = 0
    return fresh


@kernel
def _hold(auction: Auction, aim: Aim, effort: float, reach: float) -> None:
    auction = by_reference(auction)
    for skips in range(2):  # first the routes as they are, with up to half of the effort
        spent = 0
        for entry in range(len(auction.rows)):
            rows, first = auction.rows[entry], 0
            while rows[first, 0] != DEPOT and spent < effort / (2 - skips):
                end = route_end(rows, first)
                for skipped in range(first, end) if skips else range(_WHOLE, 0):
                    spent += _bid_for_all(auction, (entry, first, skipped), aim, reach)
                first = end
        effort -= spent
    for customer in range(1, len(auction.bids)):
        _pool_best_bids(auction, customer, aim, reach)


@inner
def _bid_for_all(auction: Auction, source: tuple[int, int, int], aim: Aim, reach: float) -> int:
    """Let one route bid, unless it has already. Returns the effort spent."""
    state, effort = auction.state, 10
    slot, key = _lay_out(auction, source)
    route, seen = state.plan.routes[slot], auction.seen
    if (
        seen[key % len(seen)] != key
        and route.length < state.facts.no_road
        and is_on_time(state, slot, False)
    ):
        seen[key % len(seen)], own = key, _excess(auction, slot, aim)
        for customer in range(1, len(auction.bids)):
            for steps in range(
                1, auction.bids.shape[1] * (state.plan.visits[customer].slot == UNUSED)
            ):
                if not fits(state, route, customer, steps):
                    break
                bids, effort = auction.bids[customer, steps, :], effort + route.stops + 2
                ceiling = min(bids[-1].excess, 2 * reach + auction.prices[customer]) - own
                price, after, backwards = least_price(state, slot, customer, steps, aim, ceiling)
                if price < ceiling:
                    _keep(bids, own + price, source, after, backwards)
                elif price > 2 * reach + auction.prices[customer] - own:
                    break  # a larger share is hardly cheaper
    _clear(state)
    return effort


@inner
def _lay_out(auction: Auction, source: tuple[int, int, int]) -> tuple[int, int]:
    """Put a pooled route's whole visits into a slot: UNUSED if one is taken. Also its hash."""
    state, (entry, first, skipped) = auction.state, source
    rows, steps = auction.rows[entry], state.facts.share_steps
    slot, key = open_route(state, int(rows[first, 2]), 0), 1 + int(rows[first, 2])
    for at in range(first, route_end(rows, first)):
        customer = int(rows[at, 0])
        if at != skipped and rows[at, 1] == steps:
            if state.plan.visits[customer].slot != UNUSED:
                return UNUSED, key
            link(state, customer, steps, slot, state.plan.routes[slot].last)
            key = ordered_key(key, state.portions[customer, steps])
    reprice(state, slot)
    return slot, key


@inline
def _excess(auction: Auction, slot: int, aim: Aim) -> float:
    state, route = auction.state, auction.state.plan.routes[slot]
    excess = aim.cost_weight * route.cost - auction.prices[len(auction.bids) + route.vehicle]
    excess += state.valley.stiffness * (route.work - state.valley.centre) ** 2 * (route.stops > 0)
    index = route.first
    while index != DEPOT:
        excess, index = excess - auction.prices[index], state.plan.visits[index].next
    return excess


@inline
def _keep(
    bids: Records[Bid], excess: float, source: tuple[int, int, int], after: int, backwards: bool
) -> None:
    place = len(bids) - 1
    for bid in range(len(bids)):
        if abs(bids[bid].excess - excess) <= 1e-9 * abs(excess):
            return  # the same route, from its reverse
    while place and bids[place - 1].excess > excess:
        bids[place] = bids[place - 1]
        place -= 1
    kept = bids[place]
    kept.entry, kept.first, kept.skipped = source
    kept.excess, kept.after, kept.backwards = excess, after, backwards


@inner
def _pool_best_bids(auction: Auction, customer: int, aim: Aim, reach: float) -> None:
    """Each bid for the whole customer, and each pair for its parts, that is within reach."""
    state, bids, all_steps = auction.state, auction.bids, auction.state.facts.share_steps
    for steps in range((all_steps + 1) // 2, all_steps + 1):
        for first in range(_BIDS_KEPT):
            for second in range(min(_PAIRS // (first + 1), _BIDS_KEPT) if steps < all_steps else 1):
                one, other = bids[customer, steps, first], bids[customer, all_steps - steps, second]
                excess = one.excess + (other.excess if steps < all_steps else 0.0)
                if not excess - auction.prices[customer] < reach:
                    break
                if _build(auction, one, customer, steps) and (
                    steps == all_steps or _build(auction, other, customer, all_steps - steps)
                ):
                    finish(state, auction.stops, aim)
                    pool_changed_routes(
                        auction.pool, state, excess - auction.prices[customer], is_balancing(aim)
                    )
                _clear(state)


@inner
def _build(auction: Auction, bid: Bid, customer: int, steps: int) -> bool:
    slot = _lay_out(auction, (bid.entry, bid.first, bid.skipped))[0]
    if slot != UNUSED:
        vehicle = auction.state.plan.routes[slot].vehicle
        insert(
            auction.state,
            customer,
            Place(0.0, slot, steps, bid.after, bid.backwards, vehicle),
            nowhere(),
        )
    return slot != UNUSED


@inner
def _clear(state: State) -> None:
    for slot in state.plan.changed[: state.plan.totals.changed]:
        while state.plan.routes[slot].stops:
            unlink(state, state.plan.routes[slot].first)
    reprice_changed(state)
    forget_changes(state.plan)
