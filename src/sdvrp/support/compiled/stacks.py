"""A list of whole numbers that a kernel can grow, within room that is set aside for it."""

import numpy as np

from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import Bundle, inline


class Stack(Bundle):
    items: Integers
    """The first `size()` of them are in use."""
    used: Integers

    @inline
    def size(self) -> int:
        return self.used[0]

    @inline
    def push(self, item: int) -> None:
        self.items[self.used[0]] = item
        self.used[0] += 1

    @inline
    def keep(self, count: int) -> None:
        """Drop all but so many of the first."""
        self.used[0] = count


def empty_stack(room: int) -> Stack:
    return Stack(np.zeros(room, np.int64), np.zeros(1, np.int64))
