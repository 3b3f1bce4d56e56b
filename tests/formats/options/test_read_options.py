import inspect

import pytest

import sdvrp
from sdvrp.cli import main
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.support.options import declared

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")


def test_a_fleet_is_text_or_a_mapping(customers):
    for fleet in ("100:2, 70:6,50", {70: 6, 100: 2, 50: None}):
        assert sdvrp.read(customers, fleet=fleet).fleet == ((50, None), (70, 6), (100, 2))


def test_rescale_stretches_the_chosen_customers_only(customers):
    assert sdvrp.read(customers, capacity=10, first=2, rescale=(0.5, 1)).means[1:].tolist() == [
        10,
        5,
    ]
    assert sdvrp.read(customers, capacity=10, first=1, rescale=(0.5, 1)).means[1] == 7.5


def test_a_dispersion_implies_its_law(customers):
    """59.029272 is the worked value of docs/model.md."""
    problem = sdvrp.read(customers, capacity=10, dispersion=3)
    result = sdvrp.evaluate(problem, sdvrp.Plan([[1, 2, (3, 0.5)]]))
    assert result.recourse == pytest.approx(59.029272)


def test_a_capacity_with_decimals_states_its_unit(customers):
    with pytest.warns(sdvrp.SdvrpWarning, match=r"units of 0\.1"):
        problem = sdvrp.read(customers, capacity=7.5)
    assert (problem.capacity, problem.means[1]) == (75, pytest.approx(60))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"capacity": 0}, "capacity must be a number"),
        ({"capacity": 5, "fleet": "5:1"}, "not both"),
        ({"fleet": "70x6"}, "capacity:count pairs"),
        ({"fleet": "70:-1"}, "a number of vehicles"),
        ({"fleet": "70:0"}, "the fleet has no vehicle"),
        ({"fleet": "70:1:2:3:4"}, "capacity:count:fixed cost:rate"),
        ({"first": 26}, "there are 25 customers"),
        ({"rescale": (0.7, 0.5)}, "the high end of rescale"),
        ({"demand": "normal"}, "demand must be one of"),
        ({"demand": "negative-binomial"}, "needs --dispersion"),
        ({"demand": "fixed", "dispersion": 2}, "is for negative-binomial"),
        ({"demand": "fixed", "history": "h.csv"}, "cannot go with it"),
        ({"history_days": "mon-fri"}, "give --history"),
        ({"history": "h.csv", "history_days": "mon-s"}, "must be days such as"),
        ({"columns": "Outlet"}, "must be pairs such as"),
        ({"columns": "id=A,id=B"}, "each column once"),
        ({"unit": 100}, "too coarse"),
        ({"encoding": "klingon"}, "encoding must be"),
        ({"matrix": "nowhere.csv"}, "nowhere.csv: cannot read"),
    ],
)
def test_an_option_out_of_range_is_refused(options, message):
    with pytest.raises(sdvrp.InputError, match=message):
        sdvrp.read("R-25", **options)


@pytest.mark.parametrize(
    ("given", "days"),
    [("mon-fri", {0, 1, 2, 3, 4}), ("Mon, wed-Friday", {0, 2, 3, 4}), ("sat-mon", {5, 6, 0})],
)
def test_days_of_the_week(given, days):
    assert ReadOptions(history="h.csv", history_days=given).weekdays == days


def test_a_heading_may_hold_a_comma():
    options = ReadOptions(columns="ID=Name, short,demand = Cases")
    assert options.headings == {"id": "Name, short", "demand": "Cases"}


def test_each_option_is_a_keyword_a_flag_and_a_setting(capsys):
    keywords = inspect.signature(sdvrp.read).parameters
    assert keywords["confidence"].default == 0.9
    main(["evaluate", "--help"])
    shown = capsys.readouterr().out
    for name, *_ in (*declared(ReadOptions), *declared(sdvrp.Rules)):
        assert name in keywords
        assert f"{name}: " in sdvrp.read.__doc__
        assert f"--{name.replace('_', '-')}" in shown
    with pytest.raises(TypeError, match="unexpected keyword argument 'capacty'"):
        sdvrp.read(source="R-5", capacty=3)
