"""Remakes the national map and the pictures of the README and the Persian guide."""

import io
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

import geohazard

from .browser import PAINTED, chromium

HERE = Path(__file__).resolve().parent
_SCROLLED_TO = """id => {
    const panel = document.getElementById("gh-scroll");
    panel.scrollTop = 0;
    panel.scrollTop = document.getElementById(id).getBoundingClientRect().top - 130;
}"""


def national_map() -> None:
    geohazard.hazard_map(output=HERE / "iran.html")
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1500, "height": 860})
        page.goto((HERE / "iran.html").as_uri() + "#view=5.75/32.4/57&point=35.8,51.43")
        page.wait_for_function(PAINTED)
        page.wait_for_timeout(1000)
        page.screenshot(path=HERE / "iran.jpg", quality=85)
        page.goto("about:blank")
        page.goto((HERE / "iran.html").as_uri() + "#view=12.5/35.78/51.46&point=35.78,51.43")
        page.wait_for_function(PAINTED)
        page.wait_for_timeout(1000)
        page.screenshot(path=HERE / "site.jpg", quality=85)


def guide_pictures() -> None:
    """A six-storey home in Shiraz, from the plot to the printed sheet."""
    address = (HERE / "iran.html").as_uri() + "#lang=fa&edition=5&point=29.6813,52.4715"
    typed = {"ss": "1.2", "s1": "0.5", "height": "19.2", "storeys": "6", "weight": "14400"}
    chosen = {"soil": "II", "system": "special-concrete-frame", "regular": "yes"}
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1200, "height": 820})
        page.goto(address)
        page.wait_for_function(PAINTED)
        for name, value in chosen.items():
            page.select_option(f"#gh-{name}", value)
        for name, value in typed.items():
            page.fill(f"#gh-{name}", value)
        page.evaluate("document.activeElement.blur()")
        for name, part in (("inputs", "scroll"), ("answer", "group")):
            page.evaluate(_SCROLLED_TO, f"gh-{part}")
            page.wait_for_timeout(1000)
            page.screenshot(path=HERE / f"guide_{name}.jpg", quality=80)
        page.set_viewport_size({"width": 718, "height": 1020})
        page.emulate_media(media="print")
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        page.wait_for_timeout(1500)
        with Image.open(io.BytesIO(page.screenshot())) as sheet:
            with_margins = ImageOps.expand(sheet.convert("RGB"), 38, "white")
            with_margins.save(HERE / "guide_sheet.jpg", quality=85)


def zoning_sheet() -> None:
    with tempfile.TemporaryDirectory() as folder:
        geohazard.zoning("Kerman", folder)
        with Image.open(Path(folder, "sheet.png")) as sheet:
            sheet.convert("RGB").resize((1654, 1169)).save(HERE / "sheet.jpg", quality=85)


if __name__ == "__main__":
    national_map()
    guide_pictures()
    zoning_sheet()
