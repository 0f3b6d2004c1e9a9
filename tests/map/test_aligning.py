"""Aligning a picture in the page. pyproj draws the pictures, and gives every expected value."""

import base64
import io
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pypdf
import pyproj
import pytest
import shapely
from PIL import ExifTags, Image, ImageDraw

import geohazard
from geohazard._layers.map_projections import PROJECTIONS
from geohazard._layers.outlines import country
from maps.browser import PAINTED

from ..conftest import HOSTILE_NAMES

SIZE = (1200, 1000)
CORNERS = [(38, 46), (38, 62), (26, 62), (26, 46)]
SEVEN = [*CORNERS, (32, 54), (38, 54), (30, 48)]
WIDE = {"viewport": {"width": 1400, "height": 900}}
PHONE = {"viewport": {"width": 360, "height": 700}, "is_mobile": True, "has_touch": True}
GEOD = pyproj.Geod(ellps="WGS84")


def plane(projection, places):
    latitude, longitude = np.transpose(places).astype(float)
    if projection == "geographic":
        return np.column_stack([longitude, latitude])
    project = pyproj.Proj(**PROJECTIONS[projection], ellps="WGS84")
    return np.column_stack(project(longitude, latitude))


def cell_colour(latitude, longitude):
    """Each square degree differs from those around it."""
    return 120 + 60 * (int(latitude) % 3), 120 + 60 * (int(longitude) % 3), 150


@dataclass
class PrintedMap:
    projection: str = "lambert"
    turn: float = 3
    stretch: float = 1

    def pixels(self, places):
        west, east, middle = plane(self.projection, [(32.5, 44), (32.5, 64), (32.5, 54)])
        scaled = (plane(self.projection, places) - middle) * 1000 / np.linalg.norm(east - west)
        turned = (scaled @ [1, -1j * self.stretch]) * np.exp(1j * np.radians(self.turn))
        return np.column_stack([turned.real, turned.imag]) + np.divide(SIZE, 2)

    def points(self, places):
        return pd.DataFrame(
            np.hstack([self.pixels(places), places]), columns=["x", "y", "latitude", "longitude"]
        )

    def image(self):
        image = Image.new("RGB", SIZE, "white")
        draw = ImageDraw.Draw(image)
        for y in range(25, 40):
            for x in range(44, 64):
                corners = self.pixels([(y, x), (y, x + 1), (y + 1, x + 1), (y + 1, x)])
                draw.polygon(corners.ravel().tolist(), cell_colour(y, x))
        for ring in shapely.get_rings(shapely.get_parts(country().land.simplify(0.02))):
            draw.line(self.pixels(np.fliplr(ring.coords)).ravel().tolist(), "black")
        return image


PRINTED = PrintedMap()


def encoded(image, kind="PNG", **options):
    content = io.BytesIO()
    image.save(content, kind, **options)
    return content.getvalue()


@pytest.fixture(scope="module")
def picture():
    return encoded(PRINTED.image())


def drop(page, files):
    page.evaluate(
        """(files) => {
            const dataTransfer = new DataTransfer();
            for (const [name, text] of files) {
                const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
                dataTransfer.items.add(new File([bytes], name));
            }
            document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }""",
        [[name, base64.b64encode(content).decode()] for name, content in files.items()],
    )


def drop_with_points(page, picture, points, name="ss.png"):
    drop(page, {name: picture, "points.csv": points.to_csv(index=False).encode()})
    page.wait_for_selector(".gh-pin")


def choose_file(page, field, name, content):
    page.set_input_files(field, {"name": name, "mimeType": "", "buffer": content})


def search(page, text):
    page.fill("#gh-query", text)
    page.press("#gh-query", "Enter")


def on_screen(page, pixel):
    page.wait_for_function("document.querySelector('#gh-picture-view img')?.complete")
    box = page.locator("#gh-picture-view img").bounding_box()
    return tuple([box["x"], box["y"]] + np.divide(pixel, SIZE) * [box["width"], box["height"]])


def middle_of(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def colour_on_screen(page, x, y):
    shot = page.screenshot(clip={"x": x, "y": y, "width": 1, "height": 1})
    return Image.open(io.BytesIO(shot)).getpixel((0, 0))[:3]


def click_place(page, place):
    page.mouse.click(*on_screen(page, PRINTED.pixels([place])[0]))


def mark(page, place, typed=None):
    click_place(page, place)
    page.keyboard.type(typed or "{} {}".format(*place))
    page.keyboard.press("Enter")


def saved_points(page):
    with page.expect_download() as download:
        page.click("#gh-points-save")
    return pd.read_csv(download.value.path())


def verdict(page):
    return page.inner_text("#gh-verdict")


def aligned(page, points, projection="", places=()):
    return page.evaluate(
        """([points, projection, places]) => {
            const { fit, ...rest } = geohazard.alignPoints(points, projection);
            const pixelAt = ([latitude, longitude]) => fit.pixelAt({ latitude, longitude });
            return { ...rest, projection: fit?.projection, pixels: fit && places.map(pixelAt) };
        }""",
        [points.to_dict("records"), projection, np.asarray(places).tolist()],
    )


def least_squares(points, projection, places):
    def terms(where):
        return np.column_stack([plane(projection, where), np.ones(len(where))])

    known = terms(points[["latitude", "longitude"]].to_numpy())
    return terms(places) @ np.linalg.lstsq(known, points[["x", "y"]], rcond=None)[0]


def scattered(random, count):
    """Places in every part of the frame."""
    parts = np.array([*SEVEN, (26, 54), (32, 62), (34, 46)])[:count]
    return parts + random.uniform(-1, 1, parts.shape)


def test_the_projections_are_pyprojs(visit, national_map):
    page = visit(national_map)
    places = np.random.default_rng(1).uniform((20, 38), (45, 70), (200, 2))
    assert page.evaluate("Object.keys(geohazard.PROJECTIONS)") == list(PROJECTIONS)
    for name in PROJECTIONS:
        found = page.evaluate(
            "([name, places]) => places.map((place) => geohazard.PROJECTIONS[name](...place))",
            [name, places.tolist()],
        )
        limit = 1e-9 if name == "geographic" else 0.01
        np.testing.assert_allclose(found, plane(name, places), rtol=0, atol=limit)


@pytest.mark.parametrize("projection", PROJECTIONS)
def test_any_turned_and_stretched_map_is_fitted_and_its_bad_point_named(
    visit, national_map, projection
):
    page = visit(national_map)
    random = np.random.default_rng(list(projection.encode()))
    for _ in range(15):
        printed = PrintedMap(projection, random.uniform(0, 360), random.uniform(0.9, 1.2))
        points = printed.points(scattered(random, random.integers(7, 11)))
        points[["x", "y"]] += random.normal(0, 0.5, (len(points), 2))
        sites = random.uniform((26, 46), (38, 62), (20, 2))
        told = aligned(page, points, projection, sites)
        np.testing.assert_allclose(
            told["pixels"], least_squares(points, projection, sites), atol=1e-3
        )
        untold = aligned(page, points, places=sites)
        # A pixel is about 1.9 km.
        error_km = 1.9 * np.linalg.norm(untold["pixels"] - printed.pixels(sites), axis=1).max()
        assert error_km < 5 + untold.get("doubtKm", 0)

        assert aligned(page, points.assign(x=-points["x"]))["refusal"] == "mirrored"
        bad = random.integers(len(points))
        points.loc[bad, random.choice(["latitude", "longitude"])] += random.choice([-5, -1, 1, 5])
        refused = aligned(page, points)
        assert (refused["suspects"], refused["pixels"]) == ([bad], None)


def test_a_misfit_is_the_distance_on_the_ground_from_where_the_others_put_a_point(
    visit, national_map
):
    page = visit(national_map)
    for projection in PROJECTIONS:
        points = PrintedMap(projection, 40, 1.2).points(SEVEN)
        points.loc[2, ["longitude", "latitude"]] = GEOD.fwd(62, 26, 70, 8000)[:2]
        found = aligned(page, points, projection)
        assert found["misfits"][2] == pytest.approx(8, abs=0.05)
        assert found["misfitKm"] == pytest.approx(np.sqrt(np.mean(np.square(found["misfits"]))))


def test_a_projection_is_chosen_only_when_the_points_tell(visit, national_map):
    page = visit(national_map)
    printed = PrintedMap("mercator")
    points = printed.points(CORNERS)
    found = aligned(page, points, places=[(32, 54)])
    latitudes = np.linspace(31, 33, 2001)
    column = printed.pixels([(latitude, 54) for latitude in latitudes])
    shown_at = latitudes[np.linalg.norm(column - found["pixels"], axis=1).argmin()]
    assert found["projection"] == "geographic"
    assert found["doubtKm"] == pytest.approx(GEOD.inv(54, 32, 54, shown_at)[2] / 1000, abs=0.5)

    found = aligned(page, printed.points([*CORNERS, (32, 54)]))
    assert found["projection"] == "mercator" and "doubtKm" not in found
    assert not found["needsFifth"]
    assert aligned(page, printed.points([(38, 46), (35, 62), (26, 60), (30, 48)]))["needsFifth"]


def test_from_clicks_to_the_site_on_the_picture_and_the_saved_points(visit, national_map, picture):
    page = visit(national_map, **WIDE)
    drop(page, {"Ss map.png": picture})
    search(page, "35.5 57.5")
    tabriz = geohazard.lookup("Tabriz")
    places = [(tabriz.latitude, tabriz.longitude), *SEVEN[1:]]
    mark(page, places[0], "تبریز")
    mark(page, places[1], "۳۸ ۶۲")
    assert page.locator(".gh-site-mark").count() == 0
    mark(page, places[2], "62°E 26°N")
    assert "Unchecked" in verdict(page) and "assumed" in verdict(page)
    assert page.locator(".gh-misfit").all_inner_texts() == ["unchecked"] * 3
    assert "Misfit" not in verdict(page) and "--projection" not in page.inner_text("#gh-points")

    click_place(page, places[3])
    # The picture must not be the judge of its own points.
    assert page.locator(".leaflet-picture-pane canvas").count() == 0
    page.evaluate("place => void geohazard.map.setView(place, 10, { animate: false })", places[3])
    page.locator(".folium-map").click()
    for place in places[4:]:
        mark(page, place)
    page.select_option("#gh-projection", "lambert")
    assert float(re.search(r"Misfit: ([\d.]+) km, over 7 points", verdict(page))[1]) < 5
    assert page.inner_text("#gh-points-command") == (
        'geohazard georeference "Ss map.png" --points "Ss map_points.csv" '
        '--projection lambert -o "Ss map_aligned.tif"'
    )
    saved, expected = saved_points(page), PRINTED.points(places)
    assert list(saved) == ["x", "y", "latitude", "longitude"]
    assert (abs(saved - expected).max() < [3.5, 3.5, 0.005, 0.005]).all()

    # The click on the map gave a place, and left the site as it was.
    assert page.evaluate("geohazard.state.site.latitude") == 35.5
    for site in (35.5, 57.5), (33.5, 49.5):
        search(page, "{} {}".format(*site))
        ring = middle_of(page.locator(".gh-site-mark"))
        assert ring == pytest.approx(on_screen(page, PRINTED.pixels([site])[0]), abs=2.5)
        assert colour_on_screen(page, *ring) == cell_colour(*site)


def test_points_are_moved_edited_and_removed(visit, national_map, picture):
    page = visit(national_map, "point=35.5,57.5", **WIDE)
    points = PRINTED.points(SEVEN)
    drop_with_points(page, picture, points.assign(x=points["x"] + 60 * (points.index == 4)))
    assert "Point 5 disagrees" in verdict(page)
    assert page.locator(".gh-site-mark, .leaflet-picture-pane canvas").count() == 0

    pin = page.locator(".gh-pin.gh-suspect")
    page.mouse.move(*middle_of(pin))
    page.mouse.down()
    page.mouse.move(*on_screen(page, points.loc[4, ["x", "y"]].to_numpy()), steps=4)
    page.mouse.up()
    assert page.locator(".gh-site-mark").count() == 1
    page.locator(".gh-pin").first.press("Shift+ArrowDown")
    page.keyboard.press("ArrowLeft")
    moved = saved_points(page).loc[0] - points.loc[0]
    assert moved.tolist() == pytest.approx([-1, 10, 0, 0], abs=0.06)

    page.get_by_label("Remove point 1").click()
    field, note = (page.locator(f"#gh-points-list {part}").first for part in ("input", "p"))
    for text, cause in ("62 38", "swapped"), ("38", "like 35.7"), ("Astaneh", "Several"):
        field.fill(text)
        field.press("Enter")
        assert cause in note.inner_text() and len(saved_points(page)) == 5
    page.locator(".gh-offers button", has_text="Gilan").first.click()
    assert saved_points(page)["latitude"][0] == pytest.approx(
        geohazard.lookup("Astaneh, Gilan").latitude, abs=1e-4
    )
    assert "Point 1 disagrees" in verdict(page)


def test_unsound_points_show_no_site(visit, national_map, picture):
    page = visit(national_map, "point=35.5,57.5", **WIDE)
    three, four, seven = (PRINTED.points(SEVEN[:count]) for count in (3, 4, 7))
    for points, cause in (
        (PRINTED.points([(32, 46), (32, 54), (32, 62)]), "one line"),
        (three.assign(latitude=32, longitude=[50, 54, 58]), "one line"),
        (pd.concat([three, three[:1]]), "Points 1, 4 repeat"),
        (three.assign(x=SIZE[0] - three["x"]), "mirror"),
        (three.assign(latitude=[38, 38, 33]), "stretch"),
        (four.assign(latitude=[38, 38, 26, 29]), "fifth point"),
        (seven.assign(latitude=seven["latitude"] + [2, 0, 0, 0, -2, 0, 1]), "Several points"),
    ):
        choose_file(page, "#gh-picture-file", "ss.png", picture)
        page.wait_for_selector("#gh-verdict >> text=at least three")
        choose_file(page, "#gh-points-file", "points.csv", points.to_csv(index=False).encode())
        page.wait_for_selector("#gh-verdict .gh-problem")
        assert cause in verdict(page)
        assert page.locator(".gh-site-mark, .leaflet-picture-pane canvas").count() == 0


def test_what_the_points_cannot_vouch_for_is_said(visit, national_map, picture):
    page = visit(national_map, "point=35.5,57.5", **WIDE)
    drop_with_points(page, picture, PRINTED.points(SEVEN))
    page.select_option("#gh-projection", "geographic")
    assert "do fit another: Lambert" in verdict(page)
    assert page.locator(".gh-site-mark").count() == 0

    western = PRINTED.points([(38, 46), (38, 48), (38, 50), (35, 48)])
    drop_with_points(page, encoded(PRINTED.image().crop((0, 0, 900, 600))), western, "west.png")
    page.wait_for_selector("#gh-verdict >> text=over 4 points")
    assert "Not checked by the others: point 4." in verdict(page)
    assert "well outside your points" in verdict(page)
    search(page, "Zahedan")
    assert "off this picture" in verdict(page) and page.locator(".gh-site-mark").count() == 0

    page.select_option("#gh-pictures", "ss.png")
    assert page.locator(".gh-pin").count() == 7 and "do fit another" in verdict(page)

    # Three points are each about 7 km out.
    careless = PRINTED.points(SEVEN)
    careless["x"] += [4, -4, 0, 0, 4, 0, 0]
    drop(page, {"points.csv": careless.to_csv(index=False).encode()})
    page.select_option("#gh-projection", "lambert")
    page.wait_for_selector("#gh-verdict >> text=loose fit")


def test_the_picture_lies_under_the_map_until_it_is_faded_or_removed(visit, national_map, picture):
    page = visit(national_map, "show=relief", **WIDE)
    drop_with_points(page, picture, PRINTED.points(SEVEN))
    page.click("#gh-picture-hide")

    def colour_at(place):
        page.evaluate(
            "at => void geohazard.map.invalidateSize().setView(at, 7, { animate: false })", place
        )
        page.wait_for_function(
            f"{PAINTED} && [...document.querySelectorAll('.leaflet-tile')]"
            ".every((tile) => getComputedStyle(tile).opacity === '1')"
        )
        return colour_on_screen(page, *middle_of(page.locator(".folium-map")))

    # Each is about 5 km from two other colours.
    for place in (33.05, 55.05), (32.95, 54.95), (28.05, 60.95), (36.95, 47.05):
        assert colour_at(place) == cell_colour(*place)
    assert page.is_checked("#gh-theme-none")
    page.locator("#gh-picture-strength").press("Home")
    assert colour_at(place) != cell_colour(*place)
    page.click("#gh-picture-remove")
    assert page.locator(".leaflet-picture-pane canvas").count() == 0
    assert page.is_checked("#gh-theme-zones") and page.is_checked("#gh-show-relief")


def test_irans_outline_falls_on_the_pictures_border(visit, national_map, picture):
    page = visit(national_map, **WIDE)
    drop_with_points(page, picture, PRINTED.points(SEVEN))
    canvas = page.locator("#gh-picture-view canvas")
    drawn = base64.b64decode(canvas.evaluate("(canvas) => canvas.toDataURL()").partition(",")[2])
    box, opacity = canvas.bounding_box(), Image.open(io.BytesIO(drawn)).getchannel("A")
    mainland = max(shapely.get_parts(country().land), key=lambda part: part.area)
    # East of this the border is all on land.
    border = [(y, x) for x, y in mainland.exterior.coords if x > 57 and y > 27][::50]
    for place, is_drawn in [*((place, True) for place in border), ((33, 55), False)]:
        x, y = np.subtract(on_screen(page, PRINTED.pixels([place])[0]), (box["x"], box["y"]))
        assert (opacity.getpixel((int(x), int(y))) > 0) == is_drawn


def test_a_photograph_is_taken_upright_or_refused(visit, national_map):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    on_its_side = PRINTED.image().transpose(Image.Transpose.ROTATE_90)
    page = visit(national_map, "point=35.5,57.5", **WIDE)
    for name, kind in ("photo.png", "PNG"), ("photo.webp", "WEBP"):
        drop(page, {name: encoded(on_its_side, kind, exif=exif)})
        assert "rotation tag" in page.locator("#gh-picture-status", has_text=name).inner_text()
    drop(page, {"photo.jpg": encoded(on_its_side, "JPEG", exif=exif)})
    for place in CORNERS[:3]:
        mark(page, place)
    page.select_option("#gh-projection", "lambert")
    assert (abs(saved_points(page) - PRINTED.points(CORNERS[:3])) < 3.5).all(axis=None)
    ring = middle_of(page.locator(".gh-site-mark"))
    assert colour_on_screen(page, *ring) == pytest.approx(cell_colour(35.5, 57.5), abs=8)

    exif[ExifTags.Base.Orientation] = 1
    drop(page, {"upright.webp": encoded(PRINTED.image(), "WEBP", exif=exif)})
    page.wait_for_selector("#gh-verdict >> text=at least three")


def test_bad_files_are_explained_and_names_stay_text(visit, national_map, picture):
    page = visit(national_map, **WIDE)
    for name, content in (
        ("scan.tif", encoded(PRINTED.image(), "TIFF")),
        ("code.pdf", encoded(PRINTED.image(), "PDF")),
        (f"{HOSTILE_NAMES[3]}.png", b""),
    ):
        drop(page, {name: content})
        said = page.locator("#gh-picture-status", has_text=name).inner_text()
        assert "PNG or JPEG" in said and page.is_hidden("#gh-picture")

    name = f"{HOSTILE_NAMES[2]} $(x).png"
    drop_with_points(page, picture, PRINTED.points(SEVEN), name)
    assert page.text_content("#gh-pictures") == name and page.evaluate("window.hacked") is None
    assert page.inner_text("#gh-points-command").startswith("geohazard georeference PICTURE --")
    header = "x,y,latitude,longitude\n"
    for text, cause in (
        ("name,lat,lon\na,35,51", "with the columns"),
        (f"{header}1,2,35,51\n,2,35,51", "row 2 is not"),
        (f"{header}1,2,35,5,51,4", "row 1 is not"),
        (f"{header}1,2,51,35", "swapped"),
        (f"{header}1,2000,35,51", "another picture"),
        (header + "1,2,35,51\n" * 101, "up to 100"),
    ):
        choose_file(page, "#gh-points-file", "points.csv", text.encode())
        page.wait_for_selector(f"#gh-picture-status >> text={cause}")
        assert page.locator(".gh-pin").count() == 7


@pytest.mark.parametrize("is_served", [False, True])
def test_a_list_of_sites_is_still_screened_and_no_picture_is_sent(
    visit, national_map, picture, is_served, request
):
    page = visit(request.getfixturevalue("server") if is_served else national_map, **WIDE)
    sent = []
    page.on("request", lambda asked: asked.method == "POST" and sent.append(asked.url))
    drop(page, {"ss.png": picture})
    page.wait_for_selector("#gh-picture-view img")
    drop(page, {"points.csv": PRINTED.points(SEVEN).to_csv(index=False).encode()})
    page.wait_for_selector("#gh-verdict >> text=over 7 points")
    assert sent == []
    drop(page, {"sites.csv": b"name,lat,lon\nSchool,35.5,57.5\n"})
    page.click(".gh-worst button")
    ring = middle_of(page.locator(".gh-site-mark"))
    assert colour_on_screen(page, *ring) == cell_colour(35.5, 57.5)


def test_by_touch_and_keyboard_on_a_phone_in_persian(visit, national_map, picture):
    page = visit(national_map, "lang=fa", **PHONE)
    choose_file(page, "#gh-picture-file", "نقشه.png", picture)
    page.touchscreen.tap(*on_screen(page, PRINTED.pixels([(32, 54)])[0]))
    page.get_by_text("از روی نقشه").tap()
    assert page.is_hidden("#gh-picture")
    page.evaluate("void geohazard.map.setView([32, 54], 9, { animate: false })")
    page.keyboard.press("Enter")
    page.locator("#gh-picture-view").press("Enter")
    page.keyboard.type("۳۲٫۵ ۵۴")
    page.keyboard.press("Tab")
    saved = saved_points(page)
    assert (abs(saved - PRINTED.points([(32, 54), (32.5, 54)])).max() < [8, 8, 0.01, 0.01]).all()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator("#gh-picture-view").bounding_box()["height"] > 250
    assert not re.search("[a-z]{3}", verdict(page))


def test_two_fingers_zoom_the_picture_and_mark_nothing(visit, national_map, picture):
    page = visit(national_map, **PHONE)
    drop(page, {"ss.png": picture})
    x, y = on_screen(page, np.divide(SIZE, 2))
    image = page.locator("#gh-picture-view img")
    width = image.bounding_box()["width"]
    screen = page.context.new_cdp_session(page)
    for kind, reach in ("touchStart", 30), ("touchMove", 60), ("touchMove", 90), ("touchEnd", 0):
        fingers = [{"x": x + side * reach, "y": y} for side in (-1, 1) if reach]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    page.wait_for_function(
        "([image, width]) => image.width > 2 * width", arg=[image.element_handle(), width]
    )
    assert page.locator(".gh-pin").count() == 0


def test_a_site_still_prints_on_one_page(visit, national_map, picture):
    page = visit(national_map, "point=35.87,51.42", **WIDE)
    drop_with_points(page, picture, PRINTED.points(CORNERS[:3]))
    (printed,) = pypdf.PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    text = printed.extract_text()
    assert "Tehran" in text and "its alignment is not" in text and "georeference" not in text
