"""A site, and the list of sources, as plain text."""

from collections.abc import Iterable

from ..._engine.site import Site
from ..._layers import bundled
from ..._output import site_rows
from ..._output.site_rows import Section
from ..._output.terminal import wrapped
from ..._text.catalogue import Phrases


def section_lines(sections: Iterable[Section], say: Phrases) -> list[str]:
    """Each heading names the sources of its rows, and each row its kind."""
    lines = []
    for heading, rows in sections:
        lines += ["", heading]
        for label, value, origin in rows:
            kind = f"[{say('kind_' + origin.kind)}]" if origin else ""
            # Terminals cannot be trusted to align right-to-left text in columns.
            line = (
                f"{label}: {value} {kind}"
                if say.lang == "fa"
                else f"{label:<25} {value:<48} {kind}"
            )
            lines.append("  " + line.rstrip())
        sources = list(dict.fromkeys(row.origin.source for row in rows if row.origin))
        if sources:
            lines.append(
                wrapped(
                    f"{say('heading_sources')}: {say('semicolon').join(map(say, sources))}", "  "
                )
            )
    return lines


def site_text(site: Site, lang: str) -> str:
    say = Phrases(lang)
    lines = [site_rows.title(site, say), wrapped(site_rows.standing(site.edition, say))]
    lines += map(wrapped, site_rows.as_understood(site, say))
    lines += section_lines(site_rows.sections(site, say), say)
    lines += ["", say("heading_earthquakes")]
    lines.append(wrapped(say("semicolon").join(site_rows.earthquakes(site, say)[:3]), "  "))
    if past := site_rows.historical(site, say)[:3]:
        text = (
            f"{say('heading_historical')}: {say('semicolon').join(past)}. {say('about_historical')}"
        )
        lines.append(wrapped(text, "  "))
    lines += ["", say("heading_warnings")]
    lines += [wrapped(sentence, "  - ") for sentence in site_rows.site_cautions(site, say)]
    lines += [wrapped(say("ways_to_ss"))] * ("upper_bound" in site.warnings)
    lines += map(wrapped, site_rows.acknowledged(site, say))
    labelled = [say("names_labelled")] if site_rows.has_labelled_name(site) else []
    lines += ["", wrapped(" ".join([say("kinds"), *labelled, say("screening_only")]))]
    return "\n".join(lines)


def sources_text(lang: str) -> str:
    say, blocks = Phrases(lang, "lookup"), []
    for layer in bundled.manifest():
        keys = ("source", "version", "terms", "count", "sha256")
        details = [wrapped(str(layer[key]), f"  {say('layer_' + key):<8} ") for key in keys]
        blocks.append("\n".join([f"{layer['file']}: {layer['title']}", *details]))
    return "\n\n".join([*blocks, say("layers_folder", folder=bundled.FOLDER)])
