import pytest

import sdvrp
from sdvrp.formats.plans.json_writer import document

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

OBSERVED = {"A": [4, 6, 6, 8], "B": [0, 5, 10], "007": [7, 8, 9]}
ROUTE = sdvrp.Plan([[1, 2, (3, 0.5)]])
LONG = "id,date,demand\n" + "".join(
    f"{name},2025-03-0{day},{demand}\n"
    for name, demands in OBSERVED.items()
    for day, demand in enumerate(demands, 1)
)
BODY = "A,4,6,6,8\nB,0,5,,10\n007,n/a,7,8,9\n"
SAME = {
    "long": LONG,
    "long, with synonyms and totals": LONG.replace("id,date,demand", "Customer,Day,Qty")
    + "Total,,63\n",
    "long, without dates": "".join(
        ",".join(line.split(",")[::2]) + "\n" for line in LONG.splitlines()
    ),
    "long, with numbered rows": "id,customer,date,demand\n"
    + "".join(f"{k},{line}\n" for k, line in enumerate(LONG.splitlines()[1:])),
    "wide, in French": "Client,30 janv.,31 janv.,1 févr.,1 Mar\n" + BODY,
    "wide": "id,2025-03-01,2025-03-02,2025-03-03,2025-03-04\n" + BODY,
    "wide, by weekday": "Customer,Mon,Tue,Wed,Thu\n" + BODY,
    "wide, by any name": "id,a,b,c,e\n" + BODY,
    "pivot table": "Sum of crates\nRow Labels,1 Mar,2 Mar,3 Mar,4 Mar,Grand Total\n"
    "A,4,6,6,8,24\nB,0,5,,10,15\n7,,7,8,9,24\nGrand Total,4,18,14,27,63\n",
    "wide, beside the customers' columns": "id,x,y,d1,d2,d3,d4,Average\n"
    "depot,0,0\nA,30,0,4,6,6,8,6\nB,30,40,0,5,,10,5\n007,0,40,,7,8,9,8\n",
}


def one_customer(save, demands, **options):
    table = save("id,x,y\ndepot,0,0\nA,3,4\n", "one.csv")
    history = save("id,demand\n" + "".join(f"A,{demand}\n" for demand in demands))
    return sdvrp.read(table, history=history, **options)


@pytest.mark.parametrize("form", SAME)
def test_a_history_gives_the_worked_value(customers, save, form):
    """75.520833 is docs/model.md's value for these observations: a blank is no zero."""
    with pytest.warns(sdvrp.SdvrpWarning, match="a missing day is left out, and only a 0"):
        problem = sdvrp.read(customers, capacity=10, history=save(SAME[form]))
    assert sdvrp.evaluate(problem, ROUTE).recourse == pytest.approx(75.520833)


def test_totals_below_the_customers_are_left_out_when_a_history_gives_the_demand(save):
    table = save("id,x,y,demand\ndepot,0,0,\nA,3,4,5\n,,,5\n", "one.csv")
    assert sdvrp.read(table, capacity=9, history=save("id,demand\nA,4\n")).ids == ("depot", "A")


def test_ids_that_look_like_a_heading_are_data(save):
    table = save("id,x,y\ndepot,0,0\nID-1,3,4\n", "one.csv")
    problem = sdvrp.read(table, capacity=9, history=save("id,demand\nID-1,4\nID-1,6\n"))
    assert problem.means[1] == 5


def test_decimals_are_counted_in_a_unit_that_loses_nothing(save):
    """Of 2.5, 7.5 and 7.75 only the last is over a capacity of 7.5, and costs a trip of 10."""
    with pytest.warns(sdvrp.SdvrpWarning) as caught:
        problem = one_customer(save, [2.5, 7.5, 7.75], capacity=7.5)
    assert "units of 0.25, which rounds none" in str(caught[0].message)
    route = document(sdvrp.evaluate(problem, sdvrp.Plan([[1]])))["routes"][0]
    assert route["capacity"] == 7.5
    assert route["load"] == pytest.approx(17.75 / 3)
    assert route["recourse"] == pytest.approx(10 / 3)


@pytest.mark.parametrize("capacity", [24_000, 23_457])
def test_large_quantities_keep_their_mean_and_capacity(save, capacity):
    with pytest.warns(sdvrp.SdvrpWarning, match="units of .* rounded down or up"):
        problem = one_customer(save, [12_345, 12_346, 12_800], capacity=capacity)
    assert problem.capacity <= 400
    assert problem.capacity * problem.unit == pytest.approx(capacity)
    assert problem.means[1] * problem.unit == pytest.approx(12_497)


def test_a_stated_unit_is_used_and_a_rounded_capacity_is_told(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="capacity 105 is rounded down to 100"):
        assert one_customer(save, [20, 30], capacity=105, unit=10).capacity == 10


def test_a_variable_history_is_pointed_out(save):
    """0 and 20 have mean 10 and variance 100."""
    with pytest.warns(sdvrp.SdvrpWarning, match=r"than Poisson \(its variance is 10.0 times"):
        one_customer(save, [0, 20], capacity=30)


def test_a_stranger_is_pointed_out(customers, save):
    with pytest.warns(sdvrp.SdvrpWarning, match="not among the customers: 'Z'"):
        sdvrp.read(
            customers, capacity=10, history=save(LONG + "Z,2025-03-01,4\n"), missing="unknown"
        )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,d1,d2\nA,1,2\n007,1,2\n", "no record of 'B'"),
        ("id,d1,d2\nA,1,2\nB,,\n007,1,2\n", "no record of 'B'"),
        ("id,d1,d2\nA,1,2\nA,1,2\n", "row 3: 'A' is in row 2 too"),
        ("id,d1,d2\nA,1,x\n", "row 2: the demand under 'd2' must be a finite number"),
        (LONG + "A,2025-03-09,lots\n", "row 12: the demand must be a finite number"),
        (LONG + "A,2025-03-09,4,4\n", "row 12: 4 cells under a header of 3"),
        (LONG + "A,2025-03-0", "row 12: the row stops short"),
        ("id,date\nA,2025-03-09\n", "row 1: the header 'id', 'date' lacks"),
    ],
)
def test_a_bad_history_is_refused(customers, save, content, message):
    with pytest.raises(sdvrp.InputError, match=f"case.csv.*{message}"):
        sdvrp.read(customers, capacity=10, history=save(content))
