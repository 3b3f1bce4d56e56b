"""Which row of a customers' table is the depot."""

import re
from collections.abc import Sequence

from sdvrp.formats.ids import loose, some
from sdvrp.formats.instance import require_one_depot
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.lists import truth
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import note, quoted, warn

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
_CURE = "; choose one with --depot"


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

    def spare(self, depot: int | None) -> list[int]:
        """The other depots, where the user has chosen one. They are no customers."""
        marked = {*self._flagged, *self._typed, *self._named, *self._numbered()}
        marked.update(self._peers(depot))
        return [node for node in sorted(marked) if node != depot and not self._orders[node]]

    def infer(self, evidence: str, first: int | None) -> int:
        """The row that is plainly marked, or alone lacks `evidence`, or else the first."""
        depot, reason = self._marked() or self._bare(evidence, first) or (0, "it is the first row")
        if first is None and not self._orders[depot] and (peers := self._peers(depot)):
            self._require_one(sorted([depot, *peers]))
        name = quoted(self._ids[depot])
        if headers.folded(self._ids[depot]) != "depot" and not self._orders[depot]:
            note(f"{self._source}: {name} is taken as the depot, as {reason}")
        is_marked = depot in self._named or depot in self._flagged or depot in self._typed
        rivals = [
            node
            for node in range(len(self._rows))
            if node != depot and self._is_like_one(node, is_marked=is_marked, depot=depot)
        ]
        if rivals:
            warn(
                f"{self._source}: {name} is the depot, but these customers look like one: "
                f"{some([self._ids[node] for node in rivals])}; --depot chooses another"
            )
        return depot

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

    def _marked(self) -> tuple[int, str] | None:
        if self._flagged:
            self._require_one(list(self._flagged))
            return next(iter(self._flagged.items()))
        self._require_one(sorted({*self._named, *self._numbered()}))
        if self._named:
            return self._named[0], "it is called so"
        idle = [node for node in self._typed if not self._orders[node]]
        if 0 not in idle or any(self._orders[node] is None for node in idle[1:]):
            self._require_one(idle)
        # A customer may be a warehouse too: then it has orders, and the first row has none.
        if idle or (len(self._typed) == 1 and (self._orders[0] or 0 in self._typed)):
            depot = (idle or list(self._typed))[0]
            return depot, self._typed[depot]
        return None

    def _bare(self, evidence: str, first: int | None) -> tuple[int, str] | None:
        """A row without a figure could not be a customer, unless `--first` leaves it out."""
        bare = [node for node, orders in enumerate(self._orders) if orders is None]
        is_needed = first is None or evidence == "demand" or (bare and bare[0] <= first)
        if len(bare) == 1 and is_needed and (bare == [0] or self._orders[0]):
            return bare[0], f"it alone has no {evidence}"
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
        is_rare = marks.count(True) == 1 or (spelt.startswith("is") and True in marks)
        return is_rare and None not in marks

    def _require_one(self, nodes: Sequence[int]) -> None:
        require_one_depot(self._source, [quoted(self._ids[node]) for node in nodes], _CURE)
