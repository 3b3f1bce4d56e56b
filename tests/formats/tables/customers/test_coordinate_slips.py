"""A degree of latitude is 111 km, and the town's stops lie within 6 km of its middle."""

import warnings

import pytest

import sdvrp

TOWN = [(51.45 + 0.02 * (k % 5), -2.6 + 0.02 * (k // 5)) for k in range(10)]


def warned(save, others):
    places = [*(("stop", *point) for point in TOWN), *(("out", *point) for point in others)]
    rows = (f"{name}{k},{lat},{lon},2\n" for k, (name, lat, lon) in enumerate(places))
    path = save("id,lat,lon,demand\ndepot,51.48,-2.59,\n" + "".join(rows))
    with warnings.catch_warnings(record=True, action="always") as said:
        sdvrp.read(path, capacity=9)
    return [str(each.message).partition(": ")[2] for each in said]


@pytest.mark.parametrize("point", [(55.9, -3.2), (52.95, -2.6), (51.5, -0.1), (40.4, -3.7)])
def test_a_place_far_from_a_towns_stops_is_named(save, point):
    assert warned(save, [point]) == ["far from the other places, so check the degrees: 'out10'"]


def test_the_outskirts_and_a_second_town_are_no_slips(save):
    assert not warned(save, [(51.9, -2.2)])
    assert not warned(save, [(53.4 + 0.01 * k, -2.2) for k in range(5)])


def test_a_lost_digit_on_a_plane_is_named(save):
    rows = "depot,5120,830,\nA,5128,834,1\nB,5111,826,1\nC,5119,841,1\nD,512,829,1\n"
    with pytest.warns(sdvrp.SdvrpWarning, match="far from the other places.*: 'D'$"):
        sdvrp.read(save("id,x,y,demand\n" + rows), capacity=9)
