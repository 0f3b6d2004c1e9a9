"""XML as a tree without namespaces. Entities are refused, so a file cannot name another."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element, ParseError

from ..._text.errors import FileError
from ..batch import ReadOptions
from . import text

_DECLARATION = re.compile(r"\s*<\?xml[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")


def root_of(content: bytes, name: str, what: str, options: ReadOptions) -> Element:
    from defusedxml import DefusedXmlException, ElementTree

    declared = _DECLARED_ENCODING.match(content)
    if declared and not declared[1].lower().startswith(b"utf") and options.encoding is None:
        options = replace(options, encoding=declared[1].decode())
    source = text.decode(content, name, options)
    if declaration := _DECLARATION.match(source):
        source = source[declaration.end() :]
    # ArcGIS uses the xsi prefix without declaring it.
    source = re.sub(r'\sxsi:schemaLocation="[^"]*"', "", source, count=10)
    try:
        root: Element = ElementTree.fromstring(source)
    except (ParseError, DefusedXmlException, UnicodeError) as error:
        raise FileError.of("unsound_file", file=name, format=what, cause=error) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
