import math
from contextlib import suppress
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calibration.planes import parse_offset
from pointcloud_server.objects import parse_team_colors
from pointcloud_server.stream import parse_crop
from pointcloud_server.udp import Endpoint
from rtc.data_folder import parse_name
from rtc.nameserver import Address
from rtc.settings import parse_flag, text_list
from rtvision.commands.intrinsics import parse_lens
from vision_core import Bounds, InputError
from vision_core.colors import parse_color
from vision_core.parsing import choose, parse_number, parse_numbers, parse_size

FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)} | {0x20: 0x3000}
typed = st.sampled_from([str, lambda text: text.translate(FULL_WIDTH)])
numbers = st.floats(allow_nan=False, allow_infinity=False)
PARSERS = [
    partial(parse_number, low=0, high=9),
    partial(parse_number, low=0.0, high=math.inf),
    parse_numbers,
    parse_size,
    partial(choose, options=("a", "b"), what="letter"),
    Bounds.parse,
    Endpoint.parse,
    Address.parse,
    parse_color,
    parse_crop,
    parse_flag,
    parse_lens,
    parse_name,
    parse_offset,
    parse_team_colors,
    text_list("", "").parse,
]


@given(
    st.lists(numbers, max_size=6),
    st.sampled_from([",", ", ", " ", " , ", "\t"]),
    st.sampled_from(["{}", "({})", " [ {} ] "]),
    typed,
)
def test_numbers_read_back_however_they_are_typed(values, mark, wrapping, typing):
    assert parse_numbers(typing(wrapping.format(mark.join(map(repr, values))))) == values


@given(st.integers(1, 10**6), st.integers(1, 10**6), st.sampled_from("xX*,\u00d7"), typed)
def test_a_size_reads_back(width, height, mark, typing):
    assert parse_size(typing(f"{width} {mark}{height}")) == (width, height)


@given(st.integers(-20, 20), typed)
def test_a_number_is_taken_only_within_its_range(value, typing):
    if -3 <= value <= 7:
        assert parse_number(typing(str(value)), -3, 7) == value
    else:
        with pytest.raises(InputError, match="a whole number from -3 to 7"):
            parse_number(typing(str(value)), -3, 7)


@pytest.mark.parametrize("text", ["1", "1,2,3", "1,,2", "1,nan", "1,inf", "1,two", "1,5;2,5"])
def test_the_wrong_numbers_are_refused_with_an_example(text):
    with pytest.raises(InputError, match=r"give 2 numbers, as in 0\.2,0\.4"):
        parse_numbers(text, "0.2,0.4")


def test_a_choice_is_made_in_any_case():
    assert choose(" openvgr", ("official", "OpenVGR"), "dialect") == "OpenVGR"
    with pytest.raises(InputError, match="no dialect 'x'; choose from official, OpenVGR"):
        choose("x", ("official", "OpenVGR"), "dialect")


@given(st.text() | st.text('0123456789.,:-+xe[]# infak\u00b2\uff11"\n'))
def test_any_text_is_either_read_or_refused_by_name(text):
    for parse in PARSERS:
        with suppress(InputError):  # anything else would reach the user as a traceback
            assert repr(parse(text)) == repr(parse(text))
