"""Closing the arcs and states that no better plan uses.

A plan costs at least the bound plus the reduced cost of any one of its routes. So a route whose
reduced cost exceeds the gap is in no better plan, nor is an arc that only such routes drive.
"""

import numpy as np

from sdvrp.mip.generation.labelling import Labels, TooManyLabels, completes, label
from sdvrp.mip.generation.memory import Memory, without_cuts
from sdvrp.mip.generation.network import Graph, leg_cost
from sdvrp.mip.generation.pricing import Pricing
from sdvrp.mip.generation.subset_rows import Flags
from sdvrp.support.compiled import kernel

_MOST_WORK_WITH_CUTS = 150_000_000


def close_beyond(pricing: Pricing, gap: float) -> list[Labels]:
    """Close what lies beyond the gap. Returns backward labels of the rest, for each vehicle."""
    node, guides, open_arcs, open_states = pricing.node, [], [], []
    for graph in pricing.graphs:
        forward, backward = _both_ways(pricing, graph, gap)
        arcs = np.zeros(graph.arcs.shape, bool)
        for level in np.flatnonzero(forward.widths.any(axis=1)).tolist():
            pricing.effort.check()
            _open_arcs(graph, pricing.memory, forward, backward, level, gap, arcs)
        guides.append(backward)
        open_arcs.append(arcs)
        open_states.append(forward.spans[:, :, 1] > 0)
        open_states[-1][:, 0] = True
    node.open_arcs, node.open_states = open_arcs, open_states
    return guides


def _both_ways(pricing: Pricing, graph: Graph, gap: float) -> tuple[Labels, Labels]:
    effort, memory, guide = pricing.effort, pricing.memory, pricing.completions(graph)
    try:
        forward = label(
            graph, memory, effort, guide=guide, threshold=gap, most_work=_MOST_WORK_WITH_CUTS
        )
    except TooManyLabels:
        return label(graph, without_cuts(memory), effort, guide=guide, threshold=gap), guide
    if len(pricing.cut_prices):
        guide = label(graph, memory, effort, backward=True, guide=forward, threshold=gap)
    return forward, guide


@kernel
def _open_arcs(
    graph: Graph,
    memory: Memory,
    forward: Labels,
    backward: Labels,
    level: int,
    gap: float,
    arcs: Flags,
) -> None:
    """Mark the arcs that join a forward and a backward label of this level, within the gap."""
    for phase in range(2):
        for one in range(forward.widths[level, phase]):
            tail = forward.reached[level, phase, one]
            for other in range(backward.widths[level, phase]):
                head = backward.reached[level, phase, other]
                arc = graph.nodes[tail], graph.nodes[head]
                slack = gap - leg_cost(graph, level, tail, head)
                least = backward.costs[backward.spans[level, head, 0]]
                for each in range(forward.spans[level, tail, 0], forward.spans[level, tail, 1]):
                    left = slack - forward.costs[each]
                    if arcs[arc] or left < least:
                        break
                    arcs[arc] = completes(memory, backward, level, head, forward.bits[each], left)
