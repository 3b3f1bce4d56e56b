"""The XML of a VRP-REP file: its tree, and the texts and numbers in it."""

from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from sdvrp.formats.text import parse_number
from sdvrp.support.errors import InputError


def parse(path: Path, text: str) -> Element:
    try:
        root: Element = ElementTree.fromstring(text.lstrip())
    except ParseError as error:
        raise InputError(f"{path}: the XML is malformed or cut off ({error})") from None
    except DefusedXmlException:
        raise InputError(f"{path}: the XML declares entities, which are not expanded") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]  # without its namespace
    return root


def text_in(parent: Element, tag: str) -> str:
    return parent.findtext(tag, "").strip()


def number_in(
    place: object, parent: Element, tag: str, *, signed: bool = False, default: float | None = None
) -> float:
    if default is not None and parent.find(tag) is None:
        return default
    return parse_number(str(place), f"<{tag}>", text_in(parent, tag), signed=signed)
