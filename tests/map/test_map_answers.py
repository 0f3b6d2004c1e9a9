"""The page's engine, search and rows against the Python side."""

import numpy as np
import pandas as pd
import pytest
import shapely

import geohazard
from geohazard._input.coordinates import parse_pair
from geohazard._layers.faults import bundled_faults
from geohazard._layers.gazetteer import gazetteer
from geohazard._layers.towns import listed_towns
from geohazard._output.site_rows import sections, site_cautions
from geohazard._text.catalogue import Phrases, fields, warning_codes, without_flags

from ..conftest import layer, points_in_iran, raster

NOT_ON_THE_PAGE = {"status", "crosses_fault", "matched_place", "vs30", "vs30_layer", "soil_type"}
ANSWERS = """([points, edition, mm]) => points.map(([y, x]) => {
    const { reaches, ...site } = geohazard.lookup(y, x, edition, mm);
    return { site, rows: geohazard.sections(site), cautions: geohazard.cautionLines(site) };
})"""


def assert_equal_to_lookup(page, points, lang="en", **options):
    """Gives the warnings that the points raised."""
    from geohazard._run.hazard.options import settings_from
    from geohazard._run.place import Location, site_at

    settings, raised = settings_from(**options), set()
    points = [[float(y), float(x)] for y, x in points]
    answers = page.evaluate(ANSWERS, [points, settings.edition, settings.displacement_mm])
    for point, answer in zip(points, answers, strict=True):
        site = site_at(Location(*point), settings)
        expected = site.to_dict()
        names = [name for name in fields() if name not in NOT_ON_THE_PAGE]
        assert {name: answer["site"][name] for name in names} == {n: expected[n] for n in names}
        assert answer["site"]["earthquakes"] == [
            {key: event[key] for key in ("date", "magnitude", "distance_km")}
            for event in expected["earthquakes"]
        ]
        assert answer["site"]["historical_earthquakes"] == [
            {key: event[key] for key in ("year", "magnitude", "distance_km")}
            for event in expected["historical_earthquakes"]
        ]
        assert answer["cautions"] == list(map(without_flags, site_cautions(site, Phrases(lang))))
        assert answer["rows"] == [
            [
                heading,
                [
                    [label, value, *([[origin.kind, origin.source[7:]]] if origin else [])]
                    for label, value, origin in rows
                ],
            ]
            for heading, rows in sections(site, Phrases(lang))
        ]
        raised |= set(site.warnings)
    return raised


@pytest.mark.parametrize(("edition", "lang", "mm"), [(3, "en", 50), (4, "fa", 112.5)])
def test_500_seeded_points(visit, national_map, edition, lang, mm):
    page = visit(national_map, f"lang={lang}")
    points = zip(*points_in_iran(500, seed=edition), strict=True)
    assert_equal_to_lookup(page, points, lang, edition=edition, displacement_mm=mm)


def test_towns_traces_and_every_warning(visit, national_map):
    page, raised = visit(national_map), set()
    vertices = shapely.get_coordinates([fault.trace for fault in bundled_faults().faults])[::60]
    on_traces = geohazard.screen(pd.DataFrame(vertices, columns=["lon", "lat"]))
    on_traces = on_traces.query("status == 'ok'")[["lat", "lon"]].to_numpy().tolist()
    for edition in (3, 4, 5):
        towns = listed_towns(min(edition, 4)).towns
        chosen = [*towns[::12], *(town for town in towns if town.borrowed or town.doubtful)]
        points = [(town.latitude, town.longitude) for town in chosen]
        points += [*on_traces, (29.1, 58.36), (25.2, 60.5), (33.9, 55.0), (35.4577, 51.5629)]
        raised |= assert_equal_to_lookup(page, points, edition=edition)
    needs_own_input = {
        "user_zone_lower", "outside_user_zones", "user_faults_only", "partly_outside_iran",
        "vs30_missing", "located_by_name", "namesakes", "outside_stated_province",
        "inside_fault_zone", "thin_soil_on_rock", "ss_s1_unused", "above_the_maps", "ss_s1_missing",
        "link_without_marker", "soil_unreadable", "unofficial_grid", "read_from_picture",
        "study_below_floor", "study_floor_unchecked", "outside_user_provinces",
        "wall_region_not_yours", "ss_near_s1",
    }  # fmt: skip
    assert set(warning_codes()) - raised == needs_own_input


OWN_FAULTS = layer(
    [
        shapely.LineString([(58.37, 28.9), (58.371234567, 29.3)]),
        shapely.box(57, 29, 58, 30).boundary,
    ],
    name=["Bam", None],
    mw=[6.6, None],
)
OWN_ZONES = layer([shapely.box(57, 28, 58, 30), shapely.box(58, 28, 58.5, 29)], zone=[4, 1])
OWN_MAPS = layer(list(OWN_ZONES.geometry), ss=[1.5, 0.6], s1=[0.45, 0.25])
OWN_CLASSES = layer(list(OWN_ZONES.geometry), tavakoli=[10, 1], wall_region=["alborz", "zagros"])
OWN_TOWNS = pd.DataFrame(
    {"town": ["A", "B"], "latitude": [29.1, 29.4], "longitude": [58.3, 57.5], "zone": [1, 3]}
)


@pytest.mark.parametrize(
    "options",
    [
        {"faults": OWN_FAULTS, "zones": OWN_ZONES, "fault_zones": OWN_ZONES},
        {"faults": OWN_FAULTS, "replace_faults": True, "towns": OWN_TOWNS, "edition": 4},
        {"zone": 2, "tavakoli_province": 5, "sds": 1, "sd1": 0.5},
        {"edition": 5, "ss": OWN_MAPS, "s1": OWN_MAPS},
        {"edition": 5, "ss": 0.875, "s1": 0.35, "soil": "IV"},
        {"edition": 5, "sds": 1.1, "sd1": 0.7, "ss": 0.5, "s1": 0.45},
        {"edition": 5, "sds": 1.1, "sd1": 0.7},
        {"edition": 5, "ss": OWN_MAPS, "s1": OWN_MAPS, "upper_bound": True, "soil": "III"},
        {"edition": 5, "ss": OWN_MAPS, "s1": OWN_MAPS, "sds": 0.5, "sd1": 0.45, "soil": "VI"},
        {"tavakoli_province": OWN_CLASSES, "wall_regions": OWN_CLASSES, "faults": OWN_FAULTS},
        {"tavakoli_province": OWN_CLASSES, "distance": "rupture"},
        {"faults": OWN_FAULTS.assign(dip_deg=[30, 60], depth_km=15), "distance": "rupture"},
    ],
)
def test_own_layers_and_options(visit, tmp_path, options):
    geohazard.hazard_map(output=tmp_path / "own.html", **options)
    spread = np.random.default_rng(1).uniform((28.3, 56.8), (30.2, 58.8), (100, 2))
    points = [*spread, (28.5, 58), (29, 58.5), (29.1, 58.3)]
    assert_equal_to_lookup(visit(tmp_path / "own.html"), points, **options)


SPREAD = np.random.default_rng(2).uniform((28.3, 56.8), (30.2, 58.8), (100, 2))


@pytest.mark.parametrize(("levels", "basis"), [(12, "picture"), (1000, "unofficial_grid")])
def test_rasters_give_the_page_their_own_cells(visit, tmp_path, levels, basis):
    share = np.random.default_rng(3).integers(0, levels, (60, 70)) / levels
    share[:8] = np.nan
    place = {"west": 57, "north": 30, "step": 0.02, "geohazard_basis": basis}
    place["geohazard_misfit_km"] = 1
    options = {
        "edition": 5,
        "ss": raster(tmp_path / "ss.tif", 0.8 + 0.6 * share, **place),
        "s1": raster(tmp_path / "s1.tif", 0.3 + 0.3 * share, **place),
        "zones": raster(tmp_path / "zones.tif", [[1, 2], [0, 4]], **place | {"step": 0.7}),
    }
    geohazard.hazard_map(output=tmp_path / "own.html", **options)
    page = visit(tmp_path / "own.html")
    on_edges = [(29.5, 57.5), (29.02, 58.1), (28.8, 57.0)]
    raised = assert_equal_to_lookup(page, [*SPREAD, *on_edges], **options)
    assert {"ss_s1_missing", "upper_bound", "outside_user_zones"} <= raised
    assert page.evaluate("geohazard.state.theme") == "ss"


@pytest.mark.parametrize(
    ("shape", "place"),
    [
        ((40, 40), {"west": 480_000, "north": 3_350_000, "step": 5000, "crs": "EPSG:32640"}),
        ((900, 900), {"west": 56.7, "north": 30.4, "step": 0.0025}),
    ],
)
def test_a_raster_that_the_page_cannot_hold_is_never_lowered(visit, tmp_path, shape, place):
    cells = np.random.default_rng(3).integers(16, 29, shape) / 20
    options = {"edition": 5, "ss": raster(tmp_path / "ss.tif", cells, **place), "s1": 0.3}
    with pytest.warns(geohazard.GeohazardWarning, match="highest value nearby"):
        geohazard.hazard_map(output=tmp_path / "own.html", **options)
    exact = geohazard.screen(pd.DataFrame(SPREAD, columns=["lat", "lon"]), **options)["ss"]
    script = "points => points.map(([y, x]) => geohazard.lookup(y, x).ss)"
    shown = np.array(visit(tmp_path / "own.html").evaluate(script, SPREAD.tolist()), float)
    assert exact.count() > 80 and (shown >= exact)[exact.notna()].all()
    assert (shown == exact).sum() > 15
    assert (tmp_path / "own.html").stat().st_size < 5e6


def test_typed_coordinates_read_as_in_python(visit, national_map):
    def read(text):
        try:
            return list(parse_pair(text))
        except geohazard.CoordinateError:
            return None

    random = np.random.default_rng(4)
    firsts = [
        "35.7",
        "۳۵٫۷",
        "۳۵/۷",
        "35,7",
        "35°42'",
        "35 42 9",
        "35°42′9.5″N",
        "51.4E",
        "-35",
        "35°61'",
    ]
    firsts += ["35d42m9sN", "۳۵ درجه و ۴۲ دقیقه شمالی", "S35.7", "(35.7", "35.0", ""]
    seconds = [
        "51.4",
        "٥١٫٤",
        "51,4",
        "51°24'0\"E",
        "51 24 0",
        "35.7N",
        "51.4 W",
        "51.4)",
        "51.4 9",
    ]
    texts = [
        "".join(map(random.choice, (firsts, [" ", ",", "، ", ";", "/", ""], seconds)))
        for _ in range(600)
    ]
    expected = list(map(read, texts))
    assert 100 < expected.count(None) < 500
    assert visit(national_map).evaluate("t => t.map(geohazard.parsePair)", texts) == expected


def test_names_find_the_same_place(visit, national_map):
    places = gazetteer().places
    names = [name for p in places[::9] for name in (p.name, p.name_fa, *p.other_names[:1]) if name]
    names += ["Esfahan", "Ghom", "تبريز", "خرم اباد", "Shahre Kord", "Astaneh", "Nowhere"]
    names += [
        "شهر تبریز",
        "Tabriz, Iran",
        "تهران، تجریش",
        "Tajrish Tehran",
        "Karaj, Tehran",
        "Kerman, Bam",
    ]
    names += [f"{p.name_fa}، شیراز" for p in places if p.is_neighbourhood][::5]
    found = visit(national_map).evaluate(
        "names => names.map(name => geohazard.findPlaces(name).winner?.latitude ?? null)", names
    )
    winners = [gazetteer().match(name).place for name in names]
    assert found == [place and place.latitude for place in winners]


def test_typed_ss_and_s1_hold_for_one_site_only(visit, national_map):
    page = visit(national_map)
    page.evaluate("location.hash = 'point=38.08,46.29'")
    page.click("#gh-standing button")
    for name, value in (("ss", "1.0"), ("s1", "۰٫۴")):
        page.fill(f"#gh-{name}", value)
        page.press(f"#gh-{name}", "Enter")
    page.select_option("#gh-soil", "III")
    design = "[geohazard.state.site.sds, geohazard.state.site.sd1]"
    assert page.evaluate(design) == pytest.approx([2 / 3 * 1.1, 2 / 3 * 2.1 * 0.4], abs=1e-6)
    page.evaluate("location.hash = 'point=35.7,51.4&edition=5'")
    page.wait_for_function("() => geohazard.state.site.latitude === 35.7")
    assert page.evaluate(design) == [None, None]
    tiles = page.inner_text(".gh-tiles")
    assert "SDS at most" in tiles and f"{2 / 3 * 1.2 * 1.4:.3f}" in tiles
    page.wait_for_selector("#gh-spectrum polyline")
