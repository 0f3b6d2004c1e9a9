"""Spectra, buildings, walls and reports for one site."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypedDict, Unpack

from ..._engine.settings import Settings
from ..._input.options import checked, declared
from ..._output import site_rows
from ..._output.document.blocks import Picture
from ..._output.drawing import charts
from ..._run.hazard.options import HazardOptions, Layer, input_files, settings_from
from ..._run.place import Location, locate, site_at
from ..._system.paths import Outputs, listed, write_all
from ..._text.catalogue import Phrases
from ..._text.errors import OptionError
from ..._text.messages import quoted
from . import building as buildings
from . import spectra
from . import wall as walls
from .building import Building
from .ground import Ground
from .pages import building as building_blocks
from .pages import spectra as spectrum_blocks
from .pages import wall as wall_blocks
from .report import Report
from .result import Result, phrases
from .side_by_side import compared
from .spectra import Spectra
from .storey_table import with_table
from .wall import Wall

Numbers = Sequence[float] | str
REPORT_SUFFIXES = (".pdf", ".html", ".htm", ".docx")
_LONGEST_TITLE = 200


class BuildingOptions(TypedDict, total=False):
    """See `geohazard.building`."""

    height_m: float | None
    storeys: int | None
    system: str | None
    importance_group: int | None
    behaviour_factor: float | None
    period_s: float | None
    infill: bool | None
    regular: bool | None
    redundant: bool | None
    compare_editions: bool | None
    weight_kn: float | None
    storey_weights_kn: Numbers | None
    storey_heights_m: Numbers | None
    deposit_m: float | None
    spt_n: float | None
    water_table_m: float | None
    clay_percent: float | None
    silt_or_gravel: bool | None
    liquefaction_history: bool | None
    storey_table: Layer | None
    storey_stiffnesses_kn_m: Numbers | None
    dead_loads_kn: Numbers | None
    live_loads_kn: Numbers | None
    use: str | None
    sloped_roof: bool | None
    plan_width_m: float | None
    plan_length_m: float | None
    foundation_depth_m: float | None
    foundation_weight_kn: float | None
    industrial: bool | None
    basements: int | None
    basement_rise_m: float | None
    masonry_unit: str | None
    wall_ratios_percent: Numbers | None
    wall_thickness_m: float | None
    wall_length_m: float | None
    wall_supported: bool | None
    column_axial_kn: Numbers | None
    column_moments_kn_m: Numbers | None
    column_section: Numbers | None


class WallOptions(TypedDict, total=False):
    """See `geohazard.wall`."""

    kh: float | None
    kv: float | None
    wall_height_m: float | None
    friction_angle_deg: float | None
    wall_friction_deg: float | None
    base_friction_deg: float | None
    backfill_slope_deg: float | None
    wall_lean_deg: float | None
    unit_weight_kn_m3: float | None
    safety_factor: float | None


class _Building(HazardOptions, BuildingOptions, total=False):
    pass


class _Wall(HazardOptions, WallOptions, total=False):
    pass


class _Both(_Building, WallOptions, total=False):
    pass


class Request(NamedTuple):
    """A located site, and the options as they were given."""

    ground: Ground
    given: Mapping[str, Any]

    @classmethod
    def at(cls, location: Location, settings: Settings, given: Mapping[str, Any]) -> "Request":
        by_soil = checked(given, "design.factors").get("soil_factors", False)
        site = site_at(location, settings)
        if given.get("compare_editions"):
            site = replace(site, warnings=tuple(c for c in site.warnings if c != "ss_s1_unused"))
        return cls(Ground(site, settings, by_soil), given)

    def spectra(self) -> Spectra:
        return spectra.evaluate(self.ground, checked(self.given, "design.spectrum").get("periods"))

    def building(self) -> Building:
        given = checked(with_table(self.given), "design.building")
        found = buildings.evaluate(self.ground, given)
        return compared(self.ground, given, found) if given.get("compare_editions") else found

    def wall(self) -> Wall:
        has_displacement = self.given.get("displacement_mm") is not None
        if has_displacement and self.given.get("kh") is not None:
            raise OptionError.of("kh_and_displacement")
        return walls.evaluate(
            self.ground.site, checked(self.given, "design.wall"), has_displacement
        )

    def report(self) -> Report:
        return Report(
            site=self.ground.site,
            spectrum=self.spectra(),
            building=self.building() if checked(self.given, "design.building") else None,
            wall=self.wall() if checked(self.given, "design.wall") else None,
        )


def request(first: object, second: object, *groups: str, **given: Any) -> Request:
    """`groups` declare the options that are not the hazard's."""
    own = declared("hazard.place", *groups)
    settings = settings_from(**{name: value for name, value in given.items() if name not in own})
    place = " ".join(str(part) for part in (first, second) if part is not None)
    location = locate(first, second, given.get("crs"), settings)
    return Request.at(location, settings, {"place": place, **given})


def spectrum(
    place_or_latitude: str | float,
    longitude: str | float | None = None,
    /,
    *,
    periods: Numbers | None = None,
    soil_factors: bool = False,
    output: Outputs | None = None,
    curve: str = "code",
    lang: str = "en",
    crs: object = None,
    **options: Unpack[HazardOptions],
) -> Spectra:
    """The design spectra of a site, given as to `lookup`: Sa in g, before I and R.

    Without a soil, each period takes the worst type. `soil_factors` takes Na and Nv from the
    paper's Tables 13-15. `output` is one path or several: .txt holds `curve` in the two columns
    that ETABS and SAP2000 import, .csv holds every curve, and .png, .pdf or .svg is a plot.
    """
    say = phrases(lang)
    found = request(
        place_or_latitude,
        longitude,
        "design.spectrum",
        "design.factors",
        periods=periods,
        soil_factors=soil_factors or None,
        crs=crs,
        **options,
    ).spectra()
    if curve not in list(found.spectra):
        raise OptionError.of("not_one_of", option="curve", choices=list(found.spectra), value=curve)
    if curve != "code" and not any(Path(path).suffix.lower() == ".txt" for path in listed(output)):
        raise OptionError.of("curve_without_txt")
    about = say(
        "plot_spectra" if found.sds is None else "plot_spectra_5",
        sds=f"{found.sds or 0:.3f}",
        sd1=f"{found.sd1 or 0:.3f}",
        edition=say(f"edition_{found.edition}"),
        a=f"{found.design_acceleration:.2f}",
        soil=spectrum_blocks.soil_text(found, say),
    )
    writers = {
        ".txt": lambda path: path.write_bytes(spectrum_blocks.two_columns(found, curve).encode()),
        ".csv": lambda path: path.write_bytes(spectrum_blocks.every_column(found).encode()),
        **_plot_writers(
            found, spectrum_blocks.picture(found, say), f"{about} {say('about_spectra')}", say
        ),
    }
    write_all(output, writers, input_files(options))
    return found


def building(
    place_or_latitude: str | float,
    longitude: str | float | None = None,
    /,
    *,
    soil_factors: bool = False,
    output: Outputs | None = None,
    lang: str = "en",
    crs: object = None,
    **options: Unpack[_Building],
) -> Building:
    """Period, seismic coefficient, forces and the standard's demands, for a building at a site.

    The site is given as to `lookup`. `height_m`, `storeys` and `system` are needed; a system is a
    name such as "special-steel-frame" or a row such as "C-4". Without `weight_kn` or
    `storey_weights_kn`, forces are shares of the weight. docs/design.md lists the other options.
    `output` is a plot of the storey model, and with `compare_editions` of the editions' spectra.
    """
    found = request(
        place_or_latitude,
        longitude,
        "design.building",
        "design.factors",
        soil_factors=soil_factors or None,
        crs=crs,
        **options,
    ).building()
    if listed(output) and not (found.editions or found.modes):
        raise OptionError.of("plot_needs_comparison")
    say = phrases(lang)
    picture = building_blocks.picture(found, say)
    notes = {"about_storey_model": found.modes, "about_editions": found.editions}
    about = " ".join(say(key) for key in notes if notes[key])
    write_all(
        output,
        _plot_writers(found, picture, about, say),
        [*input_files(options), options.get("storey_table")],
    )
    return found


def wall(
    place_or_latitude: str | float,
    longitude: str | float | None = None,
    /,
    *,
    output: Outputs | None = None,
    lang: str = "en",
    crs: object = None,
    **options: Unpack[_Wall],
) -> Wall:
    """kh against displacement at a site, given as to `lookup`, and one wall's thrust and weight.

    Give `displacement_mm` to find kh, or `kh` to find the displacement. The thrust needs
    `wall_height_m` and `friction_angle_deg`, and assumes dry cohesionless fill. `output` is a
    plot: .png, .pdf or .svg.
    """
    say = phrases(lang)
    found = request(place_or_latitude, longitude, "design.wall", crs=crs, **options).wall()
    about = say("plot_wall", g=f"{found.wall_g:.2f}", source=found._sources["curve"].said(say))
    write_all(
        output,
        _plot_writers(found, wall_blocks.picture(found, say), about, say),
        input_files(options),
    )
    return found


def _plot_writers(
    found: Result, picture: Picture, about: str, say: Phrases
) -> dict[str, Callable[[Path], object]]:
    notes = [
        about,
        site_rows.standing(found.site.edition, say),
        *found.warning_messages(say.lang),
        say("screening_only"),
    ]
    subject = site_rows.title(found.site, say)
    return dict.fromkeys(
        charts.SUFFIXES, lambda path: charts.write(picture, subject, notes, path, say)
    )


def report(
    place_or_latitude: str | float,
    longitude: str | float | None = None,
    /,
    *,
    output: Outputs | None = None,
    title: str | None = None,
    lang: str = "en",
    soil_factors: bool = False,
    crs: object = None,
    **options: Unpack[_Both],
) -> Report:
    """Writes a site's report to `output`, a .pdf, .html or .docx file, and gives its values.

    The options of `building` and of `wall` add their sections. `title` names the project.
    """
    asked = request(
        place_or_latitude,
        longitude,
        "design.building",
        "design.wall",
        "design.factors",
        soil_factors=soil_factors or None,
        crs=crs,
        **options,
    )
    return write_report(asked, output, title, lang)


def write_report(asked: Request, output: Outputs | None, title: str | None, lang: str) -> Report:
    say, found = phrases(lang), asked.report()

    def write(path: Path) -> None:
        from ..._output.document import html, pdf, word
        from .pages.report import document

        name = None if title is None else quoted(title, _LONGEST_TITLE)[1:-1]
        contents = document(found, asked.ground, asked.given, name, say)
        {".pdf": pdf, ".docx": word}.get(path.suffix.lower(), html).write(contents, path, say)

    write_all(
        output,
        dict.fromkeys(REPORT_SUFFIXES, write),
        [*input_files(asked.given), asked.given.get("storey_table")],
    )
    return found
