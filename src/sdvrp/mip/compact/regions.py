"""Regions of plans in which the LP can see σ.

Left alone, the LP mixes a long and a short route into one of the mean length, and σ is 0. The
prefixes tell it the sum of the squared lengths, which is (σ² + mean²) times the number of routes.
That is concave in the wrong direction, but nearly linear once the three are confined to a box.
"""

import math
from typing import Any, NamedTuple

import pyomo.environ as pyo

from sdvrp.mip.compact.constraints import Model, Relation
from sdvrp.model.problem import Problem
from sdvrp.recourse.limits import least_vehicles, most_vehicles

# In the model's unit. HiGHS may lose a plan that is right at a limit, so the evaluator decides.
_LEEWAY = 1e-5
# Of the squared mean. A variance is a difference of such squares, so HiGHS sees none below this.
_BLUR = 1e-7


class Interval(NamedTuple):
    low: float
    high: float

    def sag(self, value: float) -> float:
        """How far the square of `value` lies below the chord over the interval."""
        return (value - self.low) * (self.high - value)

    def halves(self, near: float) -> tuple["Interval", "Interval"]:
        margin = (self.high - self.low) / 5
        middle = min(max(near, self.low + margin), self.high - margin)
        return Interval(self.low, middle), Interval(middle, self.high)


class Region(NamedTuple):
    routes: Interval
    mean: Interval
    sigma: Interval

    @classmethod
    def everything(cls, model: Model, problem: Problem) -> "Region":
        routes = Interval(
            max(least_vehicles(problem), problem.rules.min_vehicles or 1), most_vehicles(problem)
        )
        region = cls(routes, Interval(0, model.longest), Interval(0, model.sigma.ub))
        return region.up_to(sigma_limit(model, problem))

    def up_to(self, sigma: float) -> "Region":
        low, high = self.sigma
        return self._replace(sigma=Interval(min(low, sigma), min(high, sigma)))

    def impose(self, model: Model) -> None:
        """Confine the model to this region, in place of any other."""
        model.region[0] = self.routes.low, _routes(model), self.routes.high
        for index, relation in enumerate(self._balance(model) if model.balanced else (), 1):
            model.region[index] = relation

    def _balance(self, model: Model) -> list[Relation]:
        routes, mean, sigma = self
        centre = (mean.low + mean.high) / 2
        chord = (sigma.low + sigma.high) * model.sigma - sigma.low * sigma.high
        spread = chord + (mean.high - centre) ** 2 + _BLUR * mean.high**2
        total = sum(model.w[m] for m in model.M)
        return [
            (mean.low, model.mean, mean.high),
            (sigma.low, model.sigma, sigma.high),
            total >= routes.low * model.mean,
            total <= routes.high * model.mean,
            sum(model.sigma_of[m] for m in model.M) <= routes.high * model.sigma,
            _squares(model, centre) <= routes.high * spread,
            *(model.mean_of[m] >= mean.low * model.used[m] for m in model.M),
            *(model.mean_of[m] <= mean.high * model.used[m] for m in model.M),
            *(model.sigma_of[m] <= sigma.high * model.used[m] for m in model.M),
        ]

    def split(self, model: Model, negligible: float) -> list["Region"]:
        """Parts that cut off the model's values, unless these miss only a negligible σ."""
        routes, mean, sigma = self
        used = pyo.value(_routes(model))
        if not model.balanced and abs(used - round(used)) < 1e-3:
            return []
        if routes.low < routes.high:
            count = min(math.floor(used + 1e-6), routes.high - 1)
            return [
                self._replace(routes=Interval(*part))
                for part in ((routes.low, count), (count + 1, routes.high))
            ]
        centre, claimed = model.mean.value, model.sigma.value
        variance = pyo.value(_squares(model, centre)) / routes.low
        sags = mean.sag(centre), sigma.sag(claimed)
        if variance <= (claimed + negligible) ** 2 or max(sags) < max(10 * _BLUR * centre**2, 1e-5):
            return []
        if sags[0] > sags[1]:
            return [self._replace(mean=half) for half in mean.halves(centre)]
        return [self._replace(sigma=half) for half in sigma.halves(claimed)]


def sigma_limit(model: Model, problem: Problem) -> float:
    """The greatest σ that the model allows."""
    limit = problem.rules.max_imbalance
    return math.inf if limit is None else limit / model.unit + _LEEWAY


def _routes(model: Model) -> Any:
    return sum(model.used[m] for m in model.M)


def _squares(model: Model, centre: float) -> Any:
    """Σ (length − centre)² over the routes that the prefixes follow to their end."""
    return model.moment[2] - 2 * centre * model.moment[1] + centre**2 * model.moment[0]
