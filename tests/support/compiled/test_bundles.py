"""A bundle means the same in a kernel as in Python."""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

import numba
import numpy as np
import pytest

from sdvrp.support.compiled import Bundle, inline, interpreted, kernel
from sdvrp.support.compiled.records import record
from sdvrp.support.compiled.stacks import Stack, empty_stack


class Grade(IntEnum):
    LOW, HIGH = 1, 2


class Till:
    takings: float


class Tariff(Bundle):
    rate: float

    @inline
    def price(self, weight):
        return self.rate * weight


class WithMinimum(Tariff):
    least: float

    @kernel
    def price(self, weight):
        return max(self.rate * weight, self.least)


class Dearer(Tariff):
    """It may hold another of its class."""

    other: Tariff

    @inline
    def price(self, weight):
        return max(self.rate * weight, self.other.price(weight))


class Shop(Bundle):
    is_open: bool
    grade: Grade
    tariff: Tariff
    weights: np.ndarray
    till: Till
    sold: Stack
    rounding: Callable[[float], float]


class Receipt(NamedTuple):
    """Its field has the name of a tariff's method."""

    price: float
    shop: Shop

    @inline
    def doubled(self):
        return Receipt(2 * self.price, self.shop)

    @kernel
    def deposit(self):
        return self.doubled().price


@inline
def down(amount):
    return amount // 1


@kernel
def sell(shop, row):
    receipt = Receipt(shop.rounding(shop.tariff.price(shop.weights[row, 1])), shop)
    if shop.is_open:
        shop.till.takings += receipt.price * shop.grade
        shop.sold.push(row)
    return receipt.deposit()


def shop_with(tariff):
    weights = np.arange(12.0).reshape(3, 4)[:, ::2]  # not contiguous: its column 1 is 2, 6, 10
    return Shop(True, Grade.HIGH, tariff, weights, record(Till), empty_stack(3), down)


@pytest.mark.parametrize("form", [sell, interpreted(sell)], ids=["compiled", "interpreted"])
@pytest.mark.parametrize(
    ("tariff", "prices"),
    [
        (Tariff(1.3), [13, 2]),
        (WithMinimum(1.3, least=5), [13, 5]),
        (Dearer(1, Dearer(2, Dearer(0, WithMinimum(0, 7)))), [20, 7]),
    ],
)
def test_each_kind_of_field_is_read_and_the_subclass_decides(form, tariff, prices):
    shop = shop_with(tariff)
    assert [form(shop, 2), form(shop, 0)] == [2 * price for price in prices]
    assert shop.till.takings == 2 * sum(prices)
    assert shop.sold.items[: shop.sold.size()].tolist() == [2, 0]


def test_a_kernel_sees_what_python_has_since_written_to_an_array():
    shop = shop_with(Tariff(1))
    assert sell(shop, 1) == 12
    shop.weights[1, 1] = 50
    assert sell(shop, 1) == 100


def test_a_changed_copy_shares_the_arrays_and_leaves_the_original():
    shop = shop_with(Tariff(1))
    closed = shop._replace(is_open=False)
    assert [sell(closed, 0), sell(shop, 1)] == [4, 12]
    assert closed.till.takings == shop.till.takings == 12


@pytest.mark.skipif(not hasattr(sell, "for_python"), reason="bundles are not passed by address")
def test_a_bundle_cannot_be_returned_to_python():
    with pytest.raises(TypeError, match="cannot return a Shop"):
        Receipt(1.0, shop_with(Tariff(1))).doubled()


def test_python_can_call_a_method():
    assert [WithMinimum(2, 5).price(weight) for weight in (1.0, 4.0)] == [5, 8]


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")
def test_only_another_class_is_compiled_anew():
    whole, fraction, other = map(shop_with, [Tariff(1), Tariff(0.5), WithMinimum(1, 0)])
    assert numba.typeof(whole) == numba.typeof(fraction) != numba.typeof(other)
