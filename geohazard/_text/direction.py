"""Latin words, symbols and numbers inside a Persian line."""

import re
from itertools import pairwise

LEFT_TO_RIGHT, RIGHT_TO_LEFT = "\u200e", "\u200f"
_PERSIAN = re.compile("[\u0620-\u06d3]")
_LETTER = "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0370-\u03ff"
# From a letter or a digit, with any sign before it, up to the last one before Persian resumes.
_STRETCH = re.compile(
    rf"(?:--|(?<!\S)[-−+.±≈≤≥] ?)?[{_LETTER}\d](?:[^\u0600-\u06ff«»]*[{_LETTER}\d°%²³'])?", re.ASCII
)
# Persian numbers a clause from the right, as in 3-9-1, so each of its numbers stands alone.
_CLAUSE = re.compile(r"\d{1,2}(?:-\d{1,2})+")
_PLAIN = re.compile(rf"[\d./]+|[{_LETTER}](?:.*[{_LETTER}\d])?")
_SENTENCE_END = re.compile(r"(?<!et al)[.:] ")
_BRACKETS = {"(": ")", "[": "]"}


def has_persian(text: str) -> bool:
    return bool(_PERSIAN.search(text))


def runs(text: str) -> list[tuple[str, bool]]:
    """The parts of a Persian line in order, each with whether it reads from the left."""
    if not has_persian(text) and "،" not in text:
        return [(text, True)] if text else []
    edges, start = [0], 0
    while found := _STRETCH.search(text, start):
        start = _balanced_end(text, *found.span())
        if _CLAUSE.fullmatch(text, found.start(), start):
            numbers = re.compile(r"\d+").finditer(text, found.start(), start)
            edges += [edge for number in numbers for edge in number.span()]
        else:
            edges += [found.start(), start]
    parts = enumerate(pairwise([*edges, len(text)]))
    return [(text[a:b], number % 2 == 1) for number, (a, b) in parts if a < b]


def _balanced_end(text: str, start: int, end: int) -> int:
    """A stretch takes both brackets of a pair, or neither. It also ends with its sentence."""
    opened: list[int] = []
    for at in range(start, end):
        is_stray = text[at] in _BRACKETS.values() and not opened
        if is_stray or (not opened and _SENTENCE_END.match(text, at)):
            return start + len(text[start:at].rstrip())
        if text[at] in _BRACKETS:
            opened.append(at)
        elif text[at] in _BRACKETS.values():
            opened.pop()
    while opened and text[end : end + 1] == _BRACKETS[text[opened[-1]]]:
        opened.pop()
        end += 1
    return start + len(text[start : opened[0]].rstrip()) if opened else end


def with_own_brackets(parts: list[tuple[str, bool]]) -> list[tuple[str, bool]]:
    """Runs in which "(kN)" is one, so that no line breaks after its bracket."""
    texts = [text for text, _ in parts]
    for at in range(1, len(parts) - 1):
        before, inside, after = texts[at - 1 : at + 2]
        if parts[at][1] and before.endswith("(") and after.startswith(")"):
            texts[at - 1 : at + 2] = before[:-1], f"({inside})", after[1:]
    return [(text, is_latin) for text, (_, is_latin) in zip(texts, parts, strict=True) if text]


def is_ambiguous(text: str) -> bool:
    """Whether a renderer would order this Persian line otherwise than `runs` does.

    It parts a number from its unit, and joins Latin words across a comma.
    """
    parts = runs(text)
    is_odd = (is_latin and not _PLAIN.fullmatch(part) for part, is_latin in parts)
    is_bridge = (
        not (is_latin or has_persian(part) or part == "-") for part, is_latin in parts[1:-1]
    )
    return len(parts) > 1 and (any(is_odd) or any(is_bridge))


def directed(text: str, lang: str) -> str:
    """A renderer takes a line's direction from its first letter, unless a mark comes first."""
    is_persian = lang == "fa" and (has_persian(text) or "،" in text)
    first_letter = re.search(r"[^\W\d]", text)
    is_misread = not (first_letter and has_persian(first_letter[0]))
    return RIGHT_TO_LEFT * (is_persian and is_misread) + text


def marked(text: str, lang: str) -> str:
    """With all the marks that a browser needs to order it as `runs` does."""
    if lang == "fa" and is_ambiguous(text):
        return RIGHT_TO_LEFT + "".join(
            f"{LEFT_TO_RIGHT}{part}{LEFT_TO_RIGHT}{RIGHT_TO_LEFT}" if is_latin else part
            for part, is_latin in runs(text)
        )
    return directed(text, lang)
