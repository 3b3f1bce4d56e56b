"""Which rows of a customers' table are depots."""

import re
from collections.abc import Sequence

from sdvrp.formats.ids import loose, some
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.lists import truth
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.errors import InputError

_DEPOT = (
    r"depots?|deposito|ware ?house|[rcn]?dc|hub|(distribution|fulfill?ment|logistics?) ?cent(re|er)"
    r"|cross ?dock|(zentral)?lager|entrepot|almacen|bodega|cedis?|cd|centro de distribuci\w+|"
    r"armazem|magazzino|magazijn|depo|склад|仓库|配送中心"
)
_SOURCE = r"plant|factory|origin|source"
_MARK = re.compile(rf"((main|central|regional|home|start) )?({_DEPOT}|{_SOURCE})( node| site)?")
_LIKE_ONE = re.compile(rf"\b({_DEPOT}|plant|factory|hq)\b")
_CENTRE = re.compile(rf"{_LIKE_ONE.pattern}|\bdistribution\b")
_HINT = re.compile(rf"{_LIKE_ONE.pattern}|^(start|base|home|headquarters|yard|terminal|wh|d)$")
_FLAG = re.compile(rf"((is ?)?({_DEPOT})|is ?({_SOURCE}|start|base))( ?(flag|yn|y n|indicator))?")
_KIND = re.compile(r"type|kind|role|category|class|function|\btyp|\btipo|\bart\b|类型")


class Depots:
    """The signs of a depot in a table's rows.

    `orders` tells for each row whether it has a demand, or None where nothing is stated.
    """

    def __init__(
        self, header: Row, rows: Sequence[Row], label: int, orders: Sequence[bool | None]
    ) -> None:
        self._source, self._rows, self._orders = header.source, rows, orders
        self._ids = [str(row.cell(label)) for row in rows]
        self._names = [label, *headers.columns_of(header, "name")[:1]]
        spelt = [" ".join(headers.heading_words(heading)) for heading in header.cells]
        self.flags = [c for c, words in enumerate(spelt) if self._is_flag(c, words)]
        self._flagged = {
            node: f"{quoted(header.cells[column])} marks it"
            for node, row in enumerate(rows)
            for column in self.flags
            if truth(row.cell(column))
        }
        kinds = headers.columns_of(header, "kind")
        if not (kinds and headers.assigned_roles(header, kinds[0])):
            kinds += [column for column, words in enumerate(spelt) if _KIND.search(words)]
        self._kinds = kinds
        self._typed = {
            node: f"its {quoted(header.cells[column])} is {quoted(row.cell(column))}"
            for node, row in enumerate(rows)
            for column in kinds
            if self._is_type(node, row.cell(column))
        }
        columns = self._names + headers.columns_of(header, "kind")[:1]
        self._named = [
            node
            for node, row in enumerate(rows)
            if any(headers.folded(row.cell(column)) == "depot" for column in columns)
        ]

    def find(self, name: str) -> int | None:
        """The row with this id, or else the only one with this name."""
        if name in self._ids:
            return self._ids.index(name)
        for column in self._names:
            cells = [loose(row.cell(column)) for row in self._rows]
            if cells.count(loose(name)) == 1:
                return cells.index(loose(name))
        return None

    def spare(self, depots: Sequence[int]) -> list[int]:
        """The other depots, where the user has chosen some. They are no customers."""
        marked = {*self._flagged, *self._typed, *self._named, *self._numbered()}
        marked.update(*map(self._peers, depots) if depots else [self._peers(None)])
        return [node for node in sorted(marked) if node not in depots and not self._orders[node]]

    def infer(self, evidence: str, first: int | None, *, only_one: bool) -> list[int]:
        """The rows that are plainly marked, or the one that lacks `evidence`, or else the first."""
        depots, reason = (
            self._marked() or self._bare(evidence, first) or ([0], "it is the first row")
        )
        depot, name = depots[0], quoted(self._ids[depots[0]])
        depots = depots[:1] if only_one else depots
        if len(depots) > 1:
            self._require_idle(depots)
            note(f"{self._source}: these rows are marked as depots: {self._some(depots)}")
        elif headers.folded(self._ids[depot]) != "depot" and not self._orders[depot]:
            note(f"{self._source}: {name} is taken as the depot, as {reason}")
        has_peers = first is None and not self._orders[depot]
        if peers := [node for node in self._peers(depot) if has_peers and node not in depots]:
            warn(
                f"{self._source}: like {name}, these have no {evidence} and are taken as depots "
                f"too: {self._some(peers)}; --depot chooses the depots"
            )
            depots = sorted([*depots, *peers])
        is_marked = depot in self._named or depot in self._flagged or depot in self._typed
        rivals = [
            node
            for node in range(len(self._rows))
            if node not in depots and self._is_like_one(node, is_marked=is_marked, depot=depot)
        ]
        if rivals:
            warn(
                f"{self._source}: {name} is the depot, but these customers look like one: "
                f"{self._some(rivals)}; --depot chooses another"
            )
        return depots

    def warn_unless_plain(self, depot: int | None, hours: str) -> None:
        """For a table without quantities, whose first row may be a customer like the rest."""
        is_hinted = _HINT.search(self._spelt(0, self._names)) or loose(self._ids[0]) == "0"
        if depot == 0 and not is_hinted and not self._marked():
            warn(
                f"{self._source}: {quoted(self._ids[0])} is taken as the depot, so it gets no "
                f"delivery{hours}; if it is a customer, give the depot with --depot"
            )

    def _peers(self, depot: int | None) -> list[int]:
        """The rows that state no demand, and are of the depot's kind by their type or name."""
        bare = [
            node for node, orders in enumerate(self._orders) if orders is None and node != depot
        ]
        served = [node for node, orders in enumerate(self._orders) if orders and node != depot]
        if not bare:
            return []
        theirs = {self._spelt(node, self._kinds) for node in served}
        own = "" if depot is None else self._spelt(depot, self._kinds)
        signs = set() if depot is None else self._signs(depot)
        return [
            node
            for node in bare
            if signs & self._signs(node)
            or (
                (kind := self._spelt(node, self._kinds))
                and kind not in theirs
                and (kind == own or _CENTRE.search(kind))
            )
        ]

    def _signs(self, node: int) -> set[str]:
        """The words of its name that suggest a depot."""
        return {found[0] for found in _CENTRE.finditer(self._spelt(node, self._names))}

    def _spelt(self, node: int, columns: Sequence[int]) -> str:
        return " ".join(headers.words(" ".join(map(self._rows[node].cell, dict.fromkeys(columns)))))

    def _marked(self) -> tuple[list[int], str] | None:
        if self._flagged:
            return list(self._flagged), next(iter(self._flagged.values()))
        idle = [node for node in self._typed if not self._orders[node]]
        if len(called := sorted({*self._named, *self._numbered()})) > 1 or self._named:
            return called, "it is called so"
        if 0 in idle and all(self._orders[node] is not None for node in idle[1:]):
            # The others state a demand of 0, so they may be customers who want nothing.
            idle = [node for node in idle if self._orders[node] == self._orders[0]]
        # A customer may be a warehouse too: then it has orders, and the first row has none.
        if idle or (len(self._typed) == 1 and (self._orders[0] or 0 in self._typed)):
            depots = idle or list(self._typed)
            return depots, self._typed[depots[0]]
        return None

    def _bare(self, evidence: str, first: int | None) -> tuple[list[int], str] | None:
        """A row without a figure could not be a customer, unless `--first` leaves it out."""
        bare = [node for node, orders in enumerate(self._orders) if orders is None]
        is_needed = first is None or evidence == "demand" or (bare and bare[0] <= first)
        if len(bare) == 1 and is_needed and (bare == [0] or self._orders[0]):
            return bare, f"it alone has no {evidence}"
        return None

    def _numbered(self) -> list[int]:
        """Rows such as Depot 2, or Depot North without a demand."""
        return [
            node
            for node, name in enumerate(map(headers.folded, self._ids))
            if re.fullmatch(r"depot\W*\d+", name)
            or (name.startswith("depot") and self._orders[node] is None)
        ]

    def _is_like_one(self, node: int, *, is_marked: bool, depot: int) -> bool:
        if node in self._named:
            return True
        has_sign = node in self._typed or bool(_LIKE_ONE.search(self._spelt(node, self._names)))
        if self._orders[node]:
            return node in self._typed and not is_marked
        is_doubtful = not is_marked and bool(self._orders[depot] or loose(self._ids[node]) == "0")
        return has_sign or (is_doubtful and self._orders[node] is not None)

    def _is_type(self, node: int, cell: str) -> bool:
        """A type such as D or Home counts only if the row has no orders, and the first has."""
        spelt = " ".join(headers.heading_words(cell))
        is_borne_out = not self._orders[node] and (node == 0 or self._orders[0])
        return bool(_MARK.fullmatch(spelt) or (is_borne_out and _HINT.search(spelt)))

    def _is_flag(self, column: int, spelt: str) -> bool:
        """A column "depot" may also say which depot serves each customer."""
        if not _FLAG.fullmatch(spelt):
            return False
        marks = [truth(cell) for row in self._rows if (cell := row.cell(column)) not in ("", "-")]
        marked = [node for node, row in enumerate(self._rows) if truth(row.cell(column))]
        are_idle = any(self._orders) and not any(self._orders[node] for node in marked)
        is_rare = len(marked) == 1 or (bool(marked) and (spelt.startswith("is") or are_idle))
        return is_rare and None not in marks

    def _require_idle(self, depots: Sequence[int]) -> None:
        """One of several that has orders may be a customer, unless a column says otherwise."""
        if not self._flagged and (busy := [node for node in depots if self._orders[node]]):
            raise InputError(
                f"{self._source}: several rows look like depots ({self._some(depots)}), but "
                f"{self._some(busy[:1])} has orders; name each depot with --depot"
            )

    def _some(self, nodes: Sequence[int]) -> str:
        return some([self._ids[node] for node in nodes], 10)
