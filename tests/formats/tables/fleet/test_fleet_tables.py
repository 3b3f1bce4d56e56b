"""Tables of vehicles. The right values are those in the cells."""

import logging
import re

import openpyxl
import pytest

import sdvrp
from sdvrp import Vehicle

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")
FLEET = (Vehicle(10, 3, 120, 1.5, "van"), Vehicle(20, None, 1200, 2, "lorry"))


@pytest.fixture
def vehicles(save, customers):
    return lambda table, **options: sdvrp.read(customers, fleet=save(table), **options).vehicles


@pytest.mark.parametrize(
    "header",
    [
        "name,capacity,count,fixed_cost,rate",
        "vehicle_type_name,max_weight,vehicle_cnt,vehicle_cost,unit_trans_cost",
        "Vehicle Type,Capacity (kg),Number of vehicles,Fixed Cost (KRW),cost_per_km",
        "Truck,Payload,Available,Cost per day,Variable cost",
        "Model,MaxLoad,Qty,startup_cost,€/km",
        "Kind,Pallets,Fleet size,Daily rate,Rate per mile",
        "VEHICLE_CODE,VEHICLE_TOTAL_WEIGHT_KG,Amount,VEHICLE_FIXED_COST_KM,VARIABLE_COST_KM",
        "Typ,Kapazität,Anzahl,Fixkosten,Kosten pro km",
    ],
)
def test_headings_vary(vehicles, header):
    assert vehicles(f"{header}\nvan,10,3,120,1.5\nlorry,20,unlimited,1200,2\nbus,30,0,,\n") == FLEET


def test_a_table_as_a_planner_keeps_it(vehicles):
    table = "Fleet capacity\n\nName;Capacity;Count;Fixed cost;Rate\nvan;10;3;€120,00;1,50 €\n"
    with pytest.warns(sdvrp.SdvrpWarning, match="'Total' is taken as a total"):
        assert vehicles(table + "lorry;20;;€1.200,00;2\nTotal;30;3;;\n") == FLEET


def test_without_counts_equal_vehicles_form_one_type(vehicles):
    table = (
        "Vehicle No,type,capacity,rate\n7,van,10,1\n8,van,10,1\n9,van,10,2\n11,a,20,1\n12,b,20,1\n"
    )
    assert vehicles(table) == (
        Vehicle(10, 2, name="van #1"),
        Vehicle(10, 1, 0, 2, "van #2"),
        Vehicle(20, 2, name="20"),
    )
    assert vehicles("capacity\n10\n10\n") == (Vehicle(10, 2, name="10"),)


def test_a_column_that_is_not_used_is_named(vehicles):
    table = "name,capacity,is_available,colour,cost_per_hour\nvan,10,0,red,30\n"
    with pytest.warns(sdvrp.SdvrpWarning, match="'is_available', 'colour', 'cost_per_hour'"):
        assert vehicles(table) == (Vehicle(10, 1, name="van"),)


def test_two_capacities_are_settled_by_the_demand_or_the_option(vehicles, save):
    table = "name,max_volume,max_weight\nvan,12,900\n"
    with pytest.raises(sdvrp.InputError, match="--columns capacity=HEADING"):
        vehicles(table)
    with pytest.warns(sdvrp.SdvrpWarning, match="not used.*'max_weight'"):
        assert vehicles(table, columns="capacity=max_volume")[0].capacity == 12
    shops = save("id,x,y,Demand (kg)\ndepot,0,0,\nA,1,0,50\n", "shops.csv")
    with pytest.warns(sdvrp.SdvrpWarning, match="not used.*'max_volume'"):
        assert sdvrp.read(shops, fleet=save(table)).capacity == 900
    with pytest.warns(sdvrp.SdvrpWarning, match="units seem to differ"):
        sdvrp.read(shops, fleet=save("name,capacity (t)\nvan,2\n"))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("name,count\nvan,2\n", "needs a column capacity"),
        ("name,capacity\n", "no vehicle"),
        ("name,capacity\nvan,10\nlorry,\n", "row 3: the capacity is empty"),
        ("capacity,count\n10,2.5\n", "row 2: a number of vehicles must be a whole number"),
        ("capacity,count\n10,some\n", "row 2: the count must be a finite number"),
        ("capacity,rate\n10,-1\n", "row 2: the rate is negative"),
        ("capacity,count\n10,0\n", "every count is 0"),
    ],
)
def test_a_fault_names_its_place(vehicles, table, message):
    with pytest.raises(sdvrp.InputError, match=rf"case\.csv.*{message}"):
        vehicles(table)


def test_a_sheet_of_the_customers_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (["id", "x", "y", "demand"], ["depot", 0, 0], ["A", 1, 0, 2]):
        book.active.append(row)
    trucks = book.create_sheet("Trucks")
    trucks.append(["name", "capacity", "count", "fixed cost", "rate"])
    for each in FLEET:
        trucks.append([each.name, each.capacity, each.count, each.fixed_cost, each.rate])
    book.save(path := tmp_path / "book.xlsx")
    for fleet in (f"{path}#Trucks", path):
        assert sdvrp.read(path, fleet=fleet).vehicles == FLEET


def test_a_heading_may_be_both_the_demand_and_the_capacity(save):
    shops = save("id,x,y,Weight\ndepot,0,0,\nA,1,0,50\n", "shops.csv")
    fleet = save("name,Weight\nSmall van,90\nAverage van,900\n")
    assert sdvrp.read(shops, fleet=fleet, columns="capacity=Weight").fleet == ((90, 1), (900, 1))


@pytest.mark.parametrize(
    "heading",
    [
        *("Rate (per hour)", "Rate [€/h]", "Hourly rate", "Rate (per tonne)", "Rate (€/drop)"),
        *("Rate (per 100 km)", "Rate (%)", "Rate (EUR pro Stunde)", "Rate (per tonne-km)"),
        *("Fixed cost (per month)", "Fixed cost (£ p.a.)", "fixed_cost (€/yr)", "Fixkosten/Monat"),
        *("Fixed cost (per stop)", "Monthly vehicle cost", "Fixed cost (weekly)"),
        *("Count (per week)", "Quantity (kg)", "Amount (€)", "Availability (%)"),
        *("Available (hours)", "Capacity (kWh)", "Capacity (hours)"),
    ],
)
def test_a_heading_whose_unit_contradicts_its_use_is_named_and_not_used(vehicles, heading):
    with pytest.warns(sdvrp.SdvrpWarning, match=f"not used.*{re.escape(heading)}"):
        assert vehicles(f"name,{heading},payload\nvan,38,12\n") == (Vehicle(12, 1, name="van"),)


@pytest.mark.parametrize(
    ("heading", "costs"),
    [
        *[("Rate (€/km)", (0, 38)), ("Rate (EUR)", (0, 38)), ("Rate (per 1 km)", (0, 38))],
        *[("Fixed cost per journey", (38, 1)), ("Rate (w/ fuel)", (0, 38))],
        *[("Cost per vehicle km", (0, 38)), ("Fixed cost (per km)", (0, 38))],
        *[("Rate (per day)", (38, 1)), ("Rate (€/trip)", (38, 1)), ("Fixed cost (€/d)", (38, 1))],
    ],
)
def test_a_cost_is_paid_for_what_its_unit_says(vehicles, heading, costs):
    assert vehicles(f"name,capacity,{heading}\nvan,12,38\n") == (Vehicle(12, 1, *costs, "van"),)


def test_a_row_of_units_counts_and_columns_overrule_it(vehicles):
    table = "name,capacity,rate\n,m3,€/h\nvan,12,38\n"
    with pytest.warns(sdvrp.SdvrpWarning, match=r"not used.*'rate \(€/h\)'"):
        assert vehicles(table)[0].rate == 1
    assert vehicles(table, columns="rate=rate")[0].rate == 38


def test_a_rate_for_each_mile_is_not_charged_for_kilometres(save):
    shops = save("id,lat,lon,demand\ndepot,52.1,4.3,\nA,52.2,4.4,5\n", "shops.csv")
    fleet = save("capacity,Cost per mile\n12,3\n")
    with pytest.warns(sdvrp.SdvrpWarning, match="'Cost per mile'") as said:
        assert sdvrp.read(shops, fleet=fleet).vehicles[0].rate == 1
    assert "distances are in kilometres" in str(said[0].message)
    with pytest.warns(sdvrp.SdvrpWarning, match="is charged for each kilometre"):
        assert sdvrp.read(shops, fleet=fleet, columns="rate=Cost per mile").vehicles[0].rate == 3


TWO_TYPES = (Vehicle(12, 4, name="van"), Vehicle(30, 2, name="lorry"))


@pytest.mark.parametrize(
    "rows",
    [
        *("van,12,4\nlorry,30,2\n" + total for total in (",42,6", ",108,6", ",,6", ",108,")),
        *("van,12,4\nlorry,30,2\n" + total for total in ("All,42,6", "Whole fleet,108,6")),
        ",42,6\nvan,12,4\nlorry,30,2",
        "van,12,4\n,48,4\nlorry,30,2\n,60,2\n,108,6",
    ],
)
@pytest.mark.parametrize("name", ["name", "Kind"])
def test_a_row_of_totals_needs_no_label(vehicles, caplog, name, rows):
    with caplog.at_level(logging.INFO, "sdvrp"):
        assert vehicles(f"{name},capacity,count\n{rows}\n") == TWO_TYPES
    assert "is a total of others, and is left out" in caplog.text


def test_a_remark_beside_a_total_is_no_name(vehicles):
    table = (
        "site,name,capacity,count,remark\nHull,van,12,4,\nHull,lorry,30,2,\nHull,,42,6,checked\n"
    )
    with pytest.warns(sdvrp.SdvrpWarning, match="not used.*'site'"):
        assert vehicles(table) == TWO_TYPES


def test_a_total_below_single_vehicles(vehicles):
    assert vehicles("Number,capacity\n1,12\n2,12\n,24\n") == (Vehicle(12, 2, name="12"),)


def test_a_vehicle_may_happen_to_be_the_sum_of_others(vehicles):
    assert len(vehicles("name,capacity,count\nvan,12,4\nlorry,30,2\nartic,42,6\n")) == 3
    assert len(vehicles("name,capacity,count\nvan,12,4\nlorry,30,2\n,42,1\n")) == 3
    for table in ("capacity,count\n12,4\n30,2\n42,6\n", "id,capacity,count\na,9,4\nb,8,2\n,7,6\n"):
        with pytest.warns(sdvrp.SdvrpWarning, match="row 4: .* but is taken as vehicles"):
            assert len(vehicles(table)) == 3


@pytest.mark.parametrize(
    ("cell", "capacity"),
    [
        *[("18 pallets", 18), ("18 Euro pallets", 18), ("18plt", 18), ("12 m³", 12), ("7t", 7)],
        *[("1 200 kg", 1200), ("900 L", 900), ("40 roll cages", 40), ("60 units", 60)],
    ],
)
def test_a_capacity_may_state_its_unit(vehicles, cell, capacity):
    assert vehicles(f"name,capacity\nvan,{cell}\n")[0].capacity == capacity


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("name,capacity\nvan,800 kg\nlorry,7 t\n", "row 3: .*'7 t' has another unit than '800 kg'"),
        ("name,capacity (kg)\nvan,8 pallets\n", "row 2: .*another unit"),
        ("name,capacity\nvan,13 m\n", "row 2: the capacity must be a finite number"),
        ("name,capacity\nvan,2 thousand kg\n", "row 2: the capacity must be a finite number"),
        ("name,Capacity (kWh)\nvan,60\n", r"'Capacity \(kWh\)' is not that of a load"),
    ],
)
def test_a_capacity_in_a_doubtful_unit_is_refused(vehicles, table, message):
    with pytest.raises(sdvrp.InputError, match=message):
        vehicles(table)


def test_the_unit_of_a_cell_is_compared_with_the_demands(save):
    shops = save("id,x,y,Demand (kg)\ndepot,0,0,\nA,1,0,5\n", "shops.csv")
    with pytest.warns(sdvrp.SdvrpWarning, match="'18 pallets' .* units seem to differ"):
        sdvrp.read(shops, fleet=save("name,capacity\nvan,18 pallets\n"))
