import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geohazard
from geohazard._input.coordinates import parse_pair
from geohazard._run.place import locate

PERSIAN = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


@pytest.mark.parametrize(
    "text",
    [
        "35.7 51.4", "35.7,51.4", "35.7, 51.4", "(35.7; 51.4)", "35,7 51,4", "35,7;51,4",
        "35.7/51.4", "+35.7 +51.4", "35.7\t51.4", "\u200f35.7\u00a051.4\u200e",
        "35°42'0\"N 51°24'0\"E", "35° 42′ 00″ N, 51° 24′ 00″ E", "35º42’N 51º24’E",
        "35°42'0''N51°24'0''E", "35:42:00 51:24:00", "35 42 0 N 51 24 0 E", "35 42 51 24",
        "35d42m0sN 51d24m0sE", "51.4E 35.7N", "E51.4 N35.7", "n 35.7 e 51.4", "35.7 °N 51.4 °E",
        "35.7N51.4E", "۳۵٫۷ ۵۱٫۴", "۳۵/۷ ۵۱/۴", "۳۵/۷،۵۱/۴", "٣٥٫٧ ٥١٫٤", "35.7° 51°24'",
        "۳۵ درجه و ۴۲ دقیقه شمالی، ۵۱ درجه و ۲۴ دقیقه شرقی",
    ],
)  # fmt: skip
def test_ways_to_type_a_point(text):
    place = locate(text)
    assert (place.latitude, place.longitude) == pytest.approx((35.7, 51.4))


@pytest.mark.parametrize(
    "text",
    [
        "35.7",
        "35.7 51.4 1200",
        "35 51 20",
        "35.7N 51.4N",
        "35°61' 51°24'",
        "35.7.1 51.4",
        "35.7 N 51.4",
    ],
)
def test_unclear_text_is_refused(text):
    with pytest.raises(geohazard.CoordinateError):
        locate(text)


def test_south_and_west_are_negative():
    assert parse_pair("35°30'S 51°15'W") == (-35.5, -51.25)


@given(
    st.integers(250_000, 399_999),
    st.integers(440_000, 639_999),
    st.sampled_from([".", "٫", "/", ","]),
    st.sampled_from([" ", ", ", ";", " ، "]),
    st.booleans(),
)
def test_decimal_degrees_round_trip(north, east, mark, between, persian):
    text = between.join(f"{value / 1e4:.4f}".replace(".", mark) for value in (north, east))
    assert parse_pair(text.translate(PERSIAN) if persian else text) == (north / 1e4, east / 1e4)


@given(st.tuples(*[st.integers(0, 59)] * 4), st.sampled_from(["{}°{}'{}\"{}", "{} {} {} {}"]))
def test_sexagesimal_round_trip_in_either_order(parts, form):
    a, b, c, d = parts
    north, east = form.format(35, a, b, "N"), form.format(51, c, d, "E")
    expected = pytest.approx((35 + a / 60 + b / 3600, 51 + c / 60 + d / 3600))
    assert parse_pair(f"{north} {east}") == expected
    assert parse_pair(f"{east}, {north}") == expected


@given(st.text("0123456789۳۵ .,/;:°'\"NSEWen-+٫", max_size=24) | st.text(max_size=12))
def test_any_text_gives_a_site_or_a_one_line_error(text):
    try:
        assert geohazard.lookup(text).status == "ok"
    except geohazard.GeohazardError as error:
        assert len(str(error).splitlines()) == 1


@pytest.mark.parametrize("crs", ["EPSG:32640", 32640, "40", "40N", "40S", "utm 40s", "۴۰"])
def test_utm_zone_40s_is_north_of_the_equator(crs):
    x, y = pyproj.Proj(proj="utm", zone=40, ellps="WGS84")(59.6, 36.3)
    for place in (locate(x, y, crs), locate(f"{x:,.2f} {y:,.2f}", crs=crs)):
        assert (place.latitude, place.longitude) == pytest.approx((36.3, 59.6), abs=1e-6)


def test_a_geographic_crs_keeps_latitude_first():
    assert locate(35.7, 51.4, "EPSG:4326").latitude == 35.7
