"""What a column of a sales system's export is about, by the words of its heading."""

from collections.abc import Collection


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


GOODS = _words(
    "crates boxes cartons parcels packages cages pallets cases kg tonnes tons litres liters "
    "weight volume demand quantity qty"
)
"""What fills a vehicle."""

CUSTOMER = _words(
    "customer cust client store shop site outlet account location ship shipto debtor "
    "kunde kunden kundennr kundennummer kundenname cliente 客户 客户编号 客户名称 门店"
)
NUMBERING = _words("no nr num number nummer numero code id ref")
MONEY = _words(
    "price cost value revenue vat tax discount profit margin eur usd gbp chf "
    "preis einzelpreis betrag umsatz prix montant precio importe 单价 金额"
)
_LINE = _words(
    "invoice inv order document doc transaction receipt voucher line row pos batch lot "
    "item product article sku material stock ean barcode description "
    "rechnung rechnungsnr beleg belegnr auftrag artikel artikelnr artikelnummer "
    "facture commande produit factura pedido producto articulo"
)
_STATISTICS = _words("mean average avg median sum percentile quantile")
SPREAD = _words("sd std stdev stddev sigma deviation variance var cv min max peak")
_TRAITS = _words(
    "region zone area district territory postcode zip postal phone route priority class "
    "category group capacity frequency service window opens closes distance"
)


def is_of_a_line(words: Collection[str]) -> bool:
    """An invoice's number or an item, but not "Invoice Site No", "Order Qty" or "Order Date"."""
    return not _LINE.isdisjoint(words) and (CUSTOMER | GOODS | {"date"}).isdisjoint(words)


def is_no_order(words: Collection[str]) -> bool:
    """A column of numbers that cannot be the orders of a day."""
    return not (_STATISTICS | SPREAD | _TRAITS | MONEY).isdisjoint(words)
