"""Tables of vehicles. The right values are those in the cells."""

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
    table = "name,capacity,is_available,shift_end,cost_per_hour\nvan,10,0,17:00,30\n"
    with pytest.warns(sdvrp.SdvrpWarning, match="'is_available', 'shift_end', 'cost_per_hour'"):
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
