"""YAML, JSON, XML and rtc.conf as people save and type them."""

import json
from contextlib import suppress

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from rtc.conf import parse_conf, read_conf
from vision_core import InputError
from vision_core.documents import MAX_NESTING, parse_document
from vision_core.text_files import read_text

WORDS = st.text('ab 表,:/"]#', min_size=1, max_size=5)
TREES = st.recursive(
    WORDS, lambda inner: st.lists(inner) | st.dictionaries(WORDS, inner), max_leaves=6
)


@given(st.dictionaries(WORDS, TREES, min_size=1, max_size=3))
def test_a_tree_comes_back_from_json_and_yaml(tree):
    assert parse_document(json.dumps(tree, ensure_ascii=False)) == tree
    assert parse_document(yaml.safe_dump(tree, allow_unicode=True)) == tree


@given(st.sampled_from(["", "{", "<"]), st.text('a1 \t\n:,-[]{}"\\<>/&*!|%?#', max_size=25))
def test_any_text_gives_a_tree_or_a_clear_error(start, text):
    with suppress(InputError):
        assert isinstance(parse_document(start + text), dict | list | str | None)


@pytest.mark.parametrize(
    "text",
    [
        "```yaml\nsize: [-1, 2]\n```\n",
        "size\uff1a[\u22121\uff0c\u30002]",
        '// mine\n{"size": [-1, 2,], // pixels\n}',
    ],
)
def test_slips_of_the_hand(text):
    assert parse_document(text) == {"size": ["-1", "2"]}


@pytest.mark.parametrize(("opening", "closing"), [('{"a":', "}"), ("[", "]"), ("<a>", "</a>")])
def test_each_language_has_the_same_limit_on_nesting(opening, closing):
    assert parse_document(opening * (MAX_NESTING - 1) + "1" + closing * (MAX_NESTING - 1))
    for depth in (MAX_NESTING + 1, 5000):
        with pytest.raises(InputError, match="nests deeper"):
            parse_document(opening * depth + "1" + closing * depth)


@given(
    st.text("a1 ,\n表カ", min_size=1).map("値: 0123456789\n{}".format),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp932"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_text_comes_back_from_every_encoding(tmp_path, text, encoding, newline):
    (file := tmp_path / "text").write_bytes(text.replace("\n", newline).encode(encoding))
    assert read_text(file) == text


def test_another_code_page_may_be_used_in_comments_only(tmp_path):
    (file := tmp_path / "rtc.conf").write_bytes("# Müller\n! Höhe\na: 1\n".encode("cp1252"))
    assert read_conf(file) == {"a": "1"}
    file.write_bytes("# Müller\na: Müller\n".encode("cp1252"))
    with pytest.raises(InputError, match=r"line 2 .* save it as UTF-8"):
        read_conf(file)


@pytest.mark.parametrize(
    "line",
    [
        "logger.file_name\uff1aC:/new/a#1.log",
        "logger.file_name: C:/new/a#1.log  # for now",
        'logger.file_name = "C:/new/a#1.log"',
        "Logger.File_Name: C:/new/a#1.log",
        "logger.file_name: C:\\new\\a#1.log",
    ],
)
def test_a_slip_in_rtc_conf_is_mended_with_a_warning(line, caplog):
    assert parse_conf(f"\n{line}") == {"logger.file_name": "C:/new/a#1.log"}
    assert "rtc.conf: line 2: OpenRTM's own rtcd misreads" in caplog.text


@given(
    st.dictionaries(
        st.text("aZ0_.", min_size=1),
        st.text("a1:=,/表?&", max_size=8),
        max_size=4,
    )
)
def test_entries_come_back_from_rtc_conf(caplog, entries):
    assert parse_conf("\n".join(f"{key}: {value}" for key, value in entries.items())) == entries
    assert not caplog.text
