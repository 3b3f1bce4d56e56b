"""Labelling: the cheapest partial routes to each state, one for each memory worth having.

Forwards, a label at (level, vertex) has come from the depot and has just served the vertex.
Backwards, it is about to serve the vertex with that level of load, and goes on to the depot. Only
labels of one state are compared: a smaller load is not always the cheaper one.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.generation.memory import Memory, penalty
from sdvrp.mip.generation.network import Graph, leg_cost
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records, record, records

WORK_IN_A_SLICE = 3_000_000
_WORK_FOR_A_LABEL = 10
_FIRST_ROOM = 1 << 15


class Labels(NamedTuple):
    """Label 0 is the depot. Those of a state lie together, the cheapest first."""

    costs: Floats
    bits: Integers
    steps: Any
    """Each label's vertex, and the label that it extends."""
    spans: Any
    """For each level and vertex, the first label and the end of its labels."""
    reached: Integers
    """For each level and phase, the vertices that have labels."""
    widths: Any
    """How many those are."""


class Effort:
    """What labelling may take, and what it has taken."""

    def __init__(self, check: Callable[[], object], most_bytes: float) -> None:
        self.check, self.most_bytes = check, most_bytes
        self.work = 0
        """Steps of the kernels so far: a measure of time that is the same on every machine."""


class TooManyLabels(Exception):
    """They would take more memory or work than they may."""


class _Task:
    backward: bool
    guided: bool
    threshold: float
    most_labels: int
    vertices: int
    state: int
    labels: int
    work: int


class _Head:
    """The labels of one state that have yet to be extended to another."""

    arrival: float
    leg: float
    label: int
    end: int


def label(
    graph: Graph,
    memory: Memory,
    effort: Effort,
    *,
    backward: bool = False,
    guide: Labels | None = None,
    threshold: float = math.inf,
    most_labels: int = 1 << 30,
    vertices: int | None = None,
    most_work: float = math.inf,
) -> Labels:
    """Label every state. Raises TooManyLabels.

    Args:
        guide: Labels of the other direction. A label is kept only if one of them completes it to
            a route that costs at most `threshold`.
        most_labels: At each state. With such a limit, the cheapest route may be missed.
        vertices: Use only the first so many.
    """
    levels, vertices = len(graph.visits), vertices or len(graph.nodes)
    labels = _at_the_depot(levels, vertices, len(memory.penalties), backward)
    task = record(_Task, backward=backward, guided=guide is not None, threshold=threshold, labels=1)
    task.most_labels, task.vertices, heads = most_labels, vertices, records(_Head, vertices)
    while task.state < levels * vertices:
        effort.check()
        has_room = _label_states(graph, memory, labels, guide or labels, task, heads)
        effort.work, most_work, task.work = effort.work + task.work, most_work - task.work, 0
        taken = sum(array.nbytes for array in labels[:3])
        if most_work < 0 or (not has_room and 3 * taken > effort.most_bytes):
            raise TooManyLabels
        if not has_room:
            doubled = [np.concatenate([array, np.empty_like(array)]) for array in labels[:3]]
            labels = Labels._make([*doubled, *labels[3:]])
    return labels


def _at_the_depot(levels: int, vertices: int, words: int, backward: bool) -> Labels:
    labels = Labels(
        np.zeros(_FIRST_ROOM),
        np.zeros((_FIRST_ROOM, words), np.int64),
        np.zeros((_FIRST_ROOM, 2), np.int32),
        np.zeros((levels, vertices, 2), np.int32),
        np.zeros((levels, 2, vertices), np.int64),
        np.zeros((levels, 2), np.int32),
    )
    starts = slice(None if backward else 1)  # a route starts empty, and ends at any level
    labels.spans[starts, 0, 1] = labels.widths[starts, starts] = 1
    return labels


@inline
def completes(
    memory: Memory, guide: Labels, level: int, vertex: int, bits: Integers, slack: float
) -> bool:
    """Whether a label at this state of the guide can follow these bits for at most `slack`."""
    for other in range(guide.spans[level, vertex, 0], guide.spans[level, vertex, 1]):
        left = slack - guide.costs[other]
        if left < 0:
            break
        if penalty(memory, bits, guide.bits[other], True, left) <= left:
            return True
    return False


@kernel
def _label_states(
    graph: Graph, memory: Memory, labels: Labels, guide: Labels, task: _Task, heads: Records[_Head]
) -> bool:
    """Go on for a slice of work. False if the labels need more room."""
    levels, side = len(graph.visits), int(task.backward)
    done, vertex = divmod(task.state, task.vertices)
    while done < levels and task.work < WORK_IN_A_SLICE:
        level = levels - 1 - done if task.backward else done
        source = level + graph.weights[vertex] * (2 * side - 1)
        if vertex and 0 <= source < levels and graph.visits[max(level, source), vertex] < math.inf:
            active = _gather(graph, memory, labels, guide, task, heads, source, vertex)
            visit = graph.visits[max(level, source), vertex]
            end = _merge(memory, labels, guide, task, heads[:active], source, vertex, visit)
            if end == len(labels.costs):
                return False
            if end > task.labels:
                phase = graph.phases[vertex, 1 - side]
                labels.spans[level, vertex, 0], labels.spans[level, vertex, 1] = task.labels, end
                labels.reached[level, phase, labels.widths[level, phase]] = vertex
                labels.widths[level, phase] += 1
                task.labels = end
        task.state += 1
        done, vertex = (done, vertex + 1) if vertex + 1 < task.vertices else (done + 1, 0)
    return True


@inline
def _gather(
    graph: Graph,
    memory: Memory,
    labels: Labels,
    guide: Labels,
    task: _Task,
    heads: Records[_Head],
    source: int,
    vertex: int,
) -> int:
    """Fill `heads` with the states from which this vertex is worth reaching, and count them."""
    active, phase, cutoff = 0, graph.phases[vertex, int(task.backward)], math.inf
    if task.guided:
        if not guide.spans[source, vertex, 1]:
            return 0
        cutoff = task.threshold - guide.costs[guide.spans[source, vertex, 0]]
    task.work += labels.widths[source, phase]
    for place in range(labels.widths[source, phase]):
        other = labels.reached[source, phase, place]
        tail, head = (vertex, other) if task.backward else (other, vertex)
        leg, first = leg_cost(graph, source, tail, head), labels.spans[source, other, 0]
        if leg < math.inf and labels.costs[first] + leg <= cutoff:
            if task.most_labels == 1 and not penalty(
                memory, labels.bits[first], memory.flipped[vertex], True, 0.0
            ):
                cutoff = labels.costs[first] + leg
            new = heads[active]
            new.arrival, new.leg = labels.costs[first] + leg, leg
            new.label, new.end = first, labels.spans[source, other, 1]
            active += 1
    return active


@kernel
def _merge(
    memory: Memory,
    labels: Labels,
    guide: Labels,
    task: _Task,
    heads: Records[_Head],
    source: int,
    vertex: int,
    visit: float,
) -> int:
    """Extend the heads' labels to a state, cheapest first. Returns the end of its labels."""
    end, cutoff, active = task.labels, math.inf, len(heads)
    if task.guided:
        cutoff = task.threshold - guide.costs[guide.spans[source, vertex, 0]]
    for place in range(active // 2 - 1, -1, -1):
        _sink(heads, place, active)
    while active and end < len(labels.costs) and heads[0].arrival <= cutoff:
        task.work += _WORK_FOR_A_LABEL + 2 * (end - task.labels)
        head, arrival = heads[0], heads[0].arrival
        parent, slack = head.label, task.threshold - arrival
        bits = labels.bits[parent]
        head.label += 1
        if head.label < head.end and labels.costs[head.label] + head.leg <= cutoff:
            head.arrival = labels.costs[head.label] + head.leg
        else:
            active -= 1
            heads[0] = heads[active]
        _sink(heads, 0, active)
        cost = arrival + visit + penalty(memory, bits, memory.flipped[vertex], True, math.inf)
        if cost == math.inf:
            continue
        if task.guided and not completes(memory, guide, source, vertex, bits, slack):
            continue
        new = labels.bits[end]
        for word in range(len(new)):
            new[word] = bits[word] & memory.kept[vertex, word] ^ memory.flipped[vertex, word]
        if _is_dominated(memory, labels, task.labels, end, cost):
            continue
        # No label that arrives later than this can do better, whatever it remembers.
        at_stake = penalty(memory, new, memory.own[vertex], False, cutoff + visit - cost)
        worst = cost - visit + at_stake
        labels.costs[end], labels.steps[end, 0], labels.steps[end, 1] = cost, vertex, parent
        _sort_in(labels, task.labels, end)
        end = min(end + 1, task.labels + task.most_labels)
        if end - task.labels == task.most_labels:
            worst = min(worst, labels.costs[end - 1] - visit)
        cutoff = min(cutoff, worst)
    return end


@inline
def _sink(heads: Records[_Head], place: int, active: int) -> None:
    """Restore the heap, whose first head arrives soonest."""
    sinking = heads[place]
    arrival, leg, label, end = sinking.arrival, sinking.leg, sinking.label, sinking.end
    while 2 * place + 1 < active:
        left, right = 2 * place + 1, min(2 * place + 2, active - 1)
        child = right if heads[right].arrival < heads[left].arrival else left
        if heads[child].arrival >= arrival:
            break
        heads[place], place = heads[child], child
    sunk = heads[place]
    sunk.arrival, sunk.leg, sunk.label, sunk.end = arrival, leg, label, end


@inline
def _is_dominated(memory: Memory, labels: Labels, first: int, new: int, cost: float) -> bool:
    """Whether another label is no dearer even if all that it alone remembers is held against it."""
    for other in range(first, new):
        lead = cost - labels.costs[other]
        if lead < 0:
            break
        if penalty(memory, labels.bits[other], labels.bits[new], False, lead) <= lead:
            return True
    return False


@inline
def _sort_in(labels: Labels, first: int, new: int) -> None:
    costs, bits, steps = labels.costs, labels.bits, labels.steps
    while new > first and costs[new - 1] > costs[new]:
        costs[new - 1], costs[new] = costs[new], costs[new - 1]
        for word in range(bits.shape[1]):
            bits[new - 1, word], bits[new, word] = bits[new, word], bits[new - 1, word]
        for part in range(2):
            steps[new - 1, part], steps[new, part] = steps[new, part], steps[new - 1, part]
        new -= 1
