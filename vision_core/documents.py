"""YAML (OpenCV's too), XML and JSON text as one kind of tree: dicts, lists and scalars."""

import json
import re
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

import yaml

from vision_core.errors import InputError

MAX_NESTING = 32
_TOO_DEEP = f"it nests deeper than {MAX_NESTING} levels; check that it is the right file"
# As pasted from a page, or typed with a Japanese input method switched on.
_TYPED = str.maketrans({"\u00a0": " ", "\u3000": " ", "\uff1a": ": ", "\uff0c": ",", "\u2212": "-"})
# A string, to keep; or a comment or a last comma, which JSON forbids and people write.
_JSON_EXTRAS = re.compile(r'("(?:\\.|[^"\\])*"?)|//.*|,(?=(?:\s|//.*\n)*[\]}])')


def parse_document(text: str) -> Any:
    """The tree of `text`, whose first character tells its language. Numbers may be strings."""
    text = text.translate(_TYPED)
    text = re.sub(r"(?m)^```.*", "", text)  # the fence of a block copied from a page
    start = re.sub(r"(?m)^//.*", "", text).lstrip()[:1]
    try:
        if start == "<":
            return _parse_xml(text)
        return _parse_json(text) if start == "{" else _parse_yaml(text)
    except RecursionError:
        raise InputError(_TOO_DEEP) from None


def _parse_json(text: str) -> Any:
    plain = _JSON_EXTRAS.sub(lambda match: match[1] or "", text)
    try:
        tree = json.loads(plain, parse_int=str, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno} is not valid JSON: {error.msg}") from None
    _check_nesting(tree, depth=1)
    return tree


def _check_nesting(node: Any, depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(_TOO_DEEP)
    if isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            _check_nesting(child, depth + 1)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if entries.setdefault(key, value) != value:
            raise InputError(f"{key} is given twice, with different values; remove one")
    return entries


class _Loader(yaml.BaseLoader):
    """Ignores tags such as !!opencv-matrix, and refuses what could grow without bound."""

    depth = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        if self.check_event(yaml.AliasEvent):
            raise InputError("YAML aliases (*name) are not supported; write the values out")
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InputError(_TOO_DEEP)
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        pairs = self.construct_pairs(node, deep=True)
        return _without_repeats([(str(key), value) for key, value in pairs])


def _parse_yaml(text: str) -> Any:
    # OpenCV's "%YAML:1.0" is no valid directive, and YAML forbids the tabs that editors insert.
    text = re.sub(r"^%YAML.*", "", text, count=1, flags=re.MULTILINE)
    text = text.rstrip().removesuffix("\n---")  # as `rostopic echo` ends a message
    try:
        return yaml.load(text.expandtabs(4), _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        cure = "; indent with spaces, not tabs" if re.search(r"(?m)^ *\t", text) else ""
        raise InputError(f"line {line} is not valid YAML: {error.problem}{cure}") from None
    except (yaml.reader.ReaderError, OverflowError, UnicodeError):
        raise InputError("it holds control characters; check that it is the right file") from None


def _parse_xml(text: str) -> Any:
    # PCL writes several top-level elements. Inside ours, a DOCTYPE and its entities are an error.
    body = re.sub(r"<\?xml[^>]*\?>", "", text, count=1)
    try:
        tree = _element_tree(ElementTree.fromstring(f"<all>{body}</all>"), depth=0)
    except ElementTree.ParseError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"line {error.position[0]} is not valid XML: {cause}") from None
    return tree.get("opencv_storage", tree) if isinstance(tree, dict) else tree


def _element_tree(element: ElementTree.Element, depth: int) -> Any:
    if depth > MAX_NESTING:
        raise InputError(_TOO_DEEP)
    if len(element) == 0:
        return (element.text or "").strip()
    children = [(child.tag, _element_tree(child, depth + 1)) for child in element]
    if all(tag == "_" for tag, _ in children):  # OpenCV's sequence
        return [value for _, value in children]
    return _without_repeats(children)
