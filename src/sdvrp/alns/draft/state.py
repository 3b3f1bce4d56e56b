"""What the kernels work on: the problem as arrays, the plan being edited, and room to work."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp.recourse.convolution import Atom
from sdvrp.recourse.timing.bounds import Risks
from sdvrp.recourse.timing.clockwork import Clockwork
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled.records import Records

DEPOT = 0
UNUSED = -1
LENGTH, DRIVEN, DURATION, LOAD, STOPS = range(5)


class Visit:
    """A link in a route. Entry 0 is the depot; customer c owns entries c and n + c."""

    customer: int
    slot: int
    """Its route, or UNUSED."""
    next: int
    previous: int
    steps: int
    """Its share, in steps of the grid."""
    load: float
    no_demand: float
    to_depot: float
    from_depot: float
    to_next: float
    to_previous: float


class Route:
    """A slot for a route. The first slots stay empty, and stand for a new route of each type."""

    first: int
    last: int
    stops: int
    vehicle: int
    split: int
    """The customer that it shares with its partner, or 0."""
    key: int
    """A hash of its visits, in any order."""
    load: float
    variance: float
    length: float
    length_backwards: float
    recourse: float
    cost: float
    correction: float
    """Under histories, the exact cost less the fitted one above."""
    work: float
    """The measure that is balanced, such as its length."""
    late: bool
    counted: bool
    """It is part of the plan's totals."""
    changed: bool
    listed_as: int
    """Its place among the options, counted from 1, while they are being listed."""


class Totals:
    cost: float
    work: float
    squares: float
    """The sum of the routes' squared work."""
    imbalance: float
    """With the next two, as of the last `finish`."""
    mean_work: float
    finished_routes: int
    routes: int
    late: int
    breach: float
    """How far the plan is from the limits on vehicles, and from being punctual."""
    changed: int
    """How many entries of `Draft.changed` are in use."""


class Draft(NamedTuple):
    """A plan as linked lists, with a note of the routes changed since it was last copied."""

    visits: Records[Visit]
    routes: Records[Route]
    totals: Totals
    changed: Integers
    in_use: Integers
    """The number of routes of each vehicle type."""


class Vehicle:
    """A vehicle type. The last four fields are its `Curve`."""

    capacity: int
    available: int
    fixed_cost: float
    rate: float
    load_limit: float
    overflow_level: int
    first_row: int
    rows_per_unit: float
    safe_load: float
    stepwise: bool


class Portion:
    """The demand of a visit to some customer with some share."""

    load: float
    no_demand: float
    key: int
    variance: float
    first_atom: int
    end_atom: int


class Memo:
    key: int
    value: float


class Histories(NamedTuple):
    """What exact convolution needs. The arrays are empty under the other laws."""

    atoms: Records[Atom]
    sums: Floats
    """For each row of `State.vehicles`, G and H of a demand of exactly 0, 1, 2, … units."""
    totals: Floats
    memos: Records[Memo]


class Facts:
    """The problem's rules, and in the last four fields the preset's `Settings`."""

    customers: int
    share_steps: int
    min_vehicles: int
    max_vehicles: int
    greatest_overflow: float
    spare_slots: int
    """How many slots stand for new routes: two of each type, as a split may open two."""
    types: int
    symmetric: bool
    histories: bool
    measure: int
    unit: float
    work_per_distance: float
    """The least work that a unit of distance adds."""
    no_padding: bool
    recounts: bool
    """Add up each candidate afresh, as running sums would lose the small figures."""
    spacing: float
    """A typical distance between neighbouring customers."""
    rate: float
    """What a unit of distance typically costs, with a little for the fixed costs."""
    no_road: float
    """What stands for a missing road in `State.distances`; infinite if none is missing."""
    both_ways: bool
    locality: float
    short_route: int
    valley_prices: float


class Counts:
    waiting: int
    """How many entries of `State.waiting` are in use."""
    options: int
    focus: int
    """The customer around whom the search is working."""
    random_bits: np.uint64
    upgrade_limit: float
    """The load up to which an insertion may look for a larger vehicle; 0 if it may not."""


class Valley:
    """Around a fixed mean and σ, the price of imbalance is nearly a sum over routes."""

    centre: float
    stiffness: float
    """The price of a route's squared distance from the centre; 0 to price σ itself."""
    patience: float
    """The part of that which a route pays for too little work, as it may yet get more."""


class Waiting:
    customer: int
    rank: float


class Offer:
    """The best place on one route for one portion."""

    price: float
    """What it adds to the objective; infinite if it does not fit."""
    after: int
    backwards: bool
    vehicle: int


class Gap:
    """A place between two stops, noted while a route is scanned."""

    after: int
    detour: float
    recourse: float
    minutes: float
    price: float


class Extras(NamedTuple):
    """For a problem with vehicles' costs, many types, another measure of balance or a day."""

    gaps: Records[Gap]


class Span:
    """Consecutive stops on a day with no reloads, as Vidal et al. (2013) sum them up."""

    duration: float
    earliest: float
    """With `latest`, the starts from which it takes no longer than that."""
    latest: float


class Timing:
    is_exact: bool
    """Spans alone decide on a route that cannot need a reload."""
    is_lenient: bool
    """Insertions do not look at the clock, and leave it to `finish` to find their routes late."""
    has_windows: bool
    pace: float
    """The minutes of a typical unit of distance."""


class Schedule(NamedTuple):
    """For a problem with a working day."""

    timing: Timing
    quickest: Floats
    """Each road's time, or that by way of the depot if a reload would be quicker."""
    alone: Records[Span]
    """By customer and steps."""
    heads: Records[Span]
    """By direction and visit, the span from the depot to it."""
    tails: Records[Span]
    spanned: NDArray[np.int8]
    """By direction and slot: 0 if the spans are stale, else whether they are in time (1 or −1)."""
    clock: Clockwork
    risks: Risks
    memos: Records[Memo]


class Aim(NamedTuple):
    """What a step of the search minimises."""

    cost_weight: float
    imbalance_weight: float
    max_imbalance: float = np.inf
    imbalance_penalty: float = 0.0
    vehicle_penalty: float = 0.0
    softness: float = 0.0
    """Below this, a lower σ earns little, so that a plan does not freeze as soon as it is even.
    The limit on σ gives way by a part of it."""
    target: float = 0.0
    """If not 0, σ is priced around this and not around the mean, to lead into another valley."""
    noise: float = 0.0


class State(NamedTuple):
    roads: Floats
    """The problem's own distances."""
    distances: Floats
    """The same, with a large number for each missing road."""
    inbound: Floats
    """The transpose of `distances`, so that both directions read along a row."""
    neighbours: Integers
    """For each customer, itself and then its nearest customers."""
    portions: Records[Portion]
    """By customer and steps."""
    vehicles: Records[Vehicle]
    """Each type. Where `driven` is balanced, each again with the curve of every failure."""
    curves: Floats
    histories: Histories
    facts: Facts
    plan: Draft
    waiting: Records[Waiting]
    """The customers removed from the plan."""
    nearby: Integers
    """The customers beside whom an insertion is looking."""
    options: Integers
    """The slots that an insertion is considering."""
    floors: Floats
    """For each option, an estimate of its price from below."""
    offers: Records[Offer]
    """By option and steps."""
    counts: Counts
    valley: Valley
    extras: Extras
    """This and the next are None for a problem without them: see `compiled.optional`."""
    day: Schedule
