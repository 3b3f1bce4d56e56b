"""What a rule has found out about routes, and how far it trusts its sample of days."""

import numpy as np

from sdvrp.recourse.portions import Memo, empty_memos
from sdvrp.support.compiled import Bundle
from sdvrp.support.compiled.records import Records, record, records

_FIRST_LOOK = 64  # days
_DOUBT, _HOPE = 0.02, 0.25


class Look:
    """How many of the sample's first days may go wrong."""

    days: int
    clearly_kept: int
    hopeful: int
    """With more, a look at further days is unlikely to clear the route."""
    possibly_kept: int


class Account:
    credit: float
    """The exact work that it may still do, in products of chances."""
    is_thrifty: bool
    """Otherwise every borderline route is checked at once, on credit or not."""
    doubt: float
    """How often one look may misjudge a route that is just on the limit."""


class Ledger(Bundle):
    risk: float
    """The chance of a bad day that the rule allows."""
    looks: Records[Look]
    account: Account
    known: Records[Memo]
    """Exact verdicts. They have a table of their own, so that no guess pushes one out."""
    guessed: Records[Memo]

    def look_closer(self) -> None:
        """The sample has let a broken route pass. Trust it less, and forget what it has said."""
        self.account.doubt /= 1000
        self.guessed["key"] = 0
        self._set_limits()

    def _set_limits(self) -> None:
        """They are quantiles of the binomial count of bad days, for a route on the limit."""
        for index, days in enumerate(self.looks["days"].tolist()):
            bad, risk = np.arange(days), min(max(self.risk, 1e-12), 1 - 1e-12)
            logs = np.cumsum(np.log(np.append(1, (days - bad) / (bad + 1) * risk / (1 - risk))))
            chances = np.exp(logs + days * np.log1p(-risk))
            at_most, at_least = np.cumsum(chances), np.cumsum(chances[::-1])
            look = self.looks[index]
            look.clearly_kept = int((at_most <= self.account.doubt).sum()) - 1
            look.hopeful = int((at_least > _HOPE).sum()) - 1
            look.possibly_kept = int((at_least > self.account.doubt).sum()) - 1
        if self.looks["clearly_kept"][-1] < 0:  # no route could wait for the sample to clear it
            self.account.is_thrifty = False


def ledger_for(risk: float, days: int, is_thrifty: bool) -> Ledger:
    """Each look takes twice as many days as the one before."""
    looks = records(Look, (days // _FIRST_LOOK).bit_length())
    looks["days"] = _FIRST_LOOK << np.arange(len(looks))
    account = record(Account, doubt=_DOUBT, is_thrifty=is_thrifty)
    ledger = Ledger(risk, looks, account, empty_memos(), empty_memos())
    ledger._set_limits()
    return ledger
