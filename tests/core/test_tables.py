from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vision_core import InputError
from vision_core.limits import MAX_ROWS
from vision_core.tables import Column, read_table, write_table

COLUMNS = (
    Column("station", str, ("測点",)),
    Column("distance_m", aliases=("距離",)),
    Column("azimuth_deg", aliases=("水平角",)),
    Column("count", int, ("回数",)),
)
HEADER = "station,distance_m,azimuth_deg,count\n"
BODY = "北1,2.5,-90,3\nb,1200.25,0.5,4\n"
VALUES = [["北1", "b"], [2.5, 1200.25], [-90, 0.5], [3, 4]]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", columns=COLUMNS, **options):
        data = text if isinstance(text, bytes) else text.encode(encoding)
        (file := tmp_path / "t.csv").write_bytes(data)
        return read_table(file, columns, **options)

    return read


def values(table):
    return [column.tolist() for column in table.values.values()]


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["a", "カメラ1", "表", "007", "x-1"]),
            st.floats(-1e6, 1e6),
            st.integers(-3600, 3600).map(lambda tenths: tenths / 10),
            st.integers(0, 9999),
        ),
        min_size=1,
        max_size=5,
    ),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([",", ", ", "\t", " ", "   ", ";", "decimal commas"]),
    st.sampled_from([[], ["測量の結果"], ["Survey of 2024-03-15, hall 2", ""], ["sep=;"]]),
    st.none() | st.permutations(range(4)),
    st.sampled_from([str.lower, str.upper, str.title]),
    st.booleans(),
)
def test_every_way_of_saving_reads_the_same(
    read, rows, encoding, newline, separator, title, order, case, has_gaps
):
    mark, separator = (",", ";") if separator == "decimal commas" else (".", separator)
    cells = [[str(value).replace(".", mark) for value in row] for row in rows]
    if order is not None:
        cells = [[row[at] for at in order] for row in [[case(c.name) for c in COLUMNS], *cells]]
    gap = ["", separator * 3] if has_gaps else []
    lines = title + [line for row in cells for line in (separator.join(row), *gap)]
    table = read(newline.join(lines), encoding)
    assert values(table) == list(map(list, zip(*rows, strict=True)))
    assert [lines[at - 1] for at in table.lines] == [separator.join(r) for r in cells[-len(rows) :]]


@pytest.mark.parametrize(
    "text",
    [
        "回数,測点,距離 [m],水平角(度)\n3,北1,2.5,-90\n4,b,1200.25,0.5",
        "Station,Distance (mm),azimuth_gon,Count\n北1,2500,-100,3\nb,1200250,0.5555555555555556,4",
        "station distance (m) azimuth [deg] count\n" + BODY.replace(",", " "),
        "station,distance,azimuth,count\n,mm,deg,\n北1,2500,-90,3\nb,1200250,0.5,4",
        "id,station,note,distance_m,azimuth_deg,count,\n"
        '1,北1,"wet,\nwindy",2.5,-90,3,\n2,b,,1200.25,0.5,4,',
        "# count azimuth_deg distance_m station\n3,-90,2.5,北1 # first\n#5,5,5,c\n4,0.5,1200.25,b",
        HEADER + "北1,\uff12.\uff15 m,\u221290°,3.0\nb,1.20025D3,+.5,4\n\x1a",
        HEADER + '"北1","2,5","-90","3"\nb,"1.200,25","0,5",4',
        HEADER + "北1,2.5,-90,3\n\ufeff" + HEADER + "b,1200.25,0.5,4",
        "Exported,2024,3\n\n" + HEADER + BODY,
        "2\n" + BODY,
        "Station distance log\n# station and Station\n" + BODY.replace(",", " "),
        "#,station,distance (mm),azimuth,count\n1,北1,2500,-90,3\n2,b,1200250,0.5,4",
        "# station distance azimuth count\n# - mm deg -\n北1 2500 -90 3\nb 1200250 0.5 4",
        ",mm,deg,\nstation,distance,azimuth,count\n北1,2500,-90,3\nb,1200250,0.5,4",
        (HEADER + "# measured in mm once\n" + BODY).replace(",", " "),
        "実験 その 3 2024\n" + (HEADER + BODY).replace(",", " "),
        "station\t\tdistance\tazimuth\t\tcount\n" + BODY.replace(",", "\t"),
    ],
    ids=range(18),
)
def test_what_else_people_write(read, text):
    table = read(text)
    assert table["station"].tolist() == VALUES[0]
    np.testing.assert_allclose(values(table)[1:], VALUES[1:], rtol=1e-12)


def test_another_code_page_matters_only_in_a_name(read):
    assert len(read("Höhenmessung\n" + HEADER + "a,1,2,3", "cp1252")) == 1
    assert read("ｶﾒﾗ1,1,2,3", "cp932")["station"] == "ｶﾒﾗ1"
    for name, encoding in (("Müller", "cp1252"), ("泪颁拉恍", "gbk"), ("엿댄론", "cp949")):
        with pytest.raises(InputError, match=r"row 2: station .* save it as UTF-8"):
            read(f"{HEADER}{name},1,2,3", encoding)


def test_optional_spare_and_chosen_columns(read):
    optional = (*COLUMNS, Column("weight", default=1.0))
    for text, weights in ((HEADER + BODY, [1, 1]), (BODY, [1, 1]), ("a,1,2,3,0.5", [0.5])):
        assert read(text, columns=optional)["weight"].tolist() == weights
    numbered = read("1 5 6 9\n2 7 8 9", columns=COLUMNS[1:3], allow_spare=True)
    assert values(numbered) == [[5, 7], [6, 8]]
    assert "2 to 3 were taken as distance, azimuth" in numbered.notes[0]
    assert values(read(HEADER + BODY, columns=COLUMNS[1:3], positions=[3, 1])) == [
        [3, 4],
        VALUES[1],
    ]
    assert "row 1 has no names that are known" in read("a,b,c,d\n" + BODY).notes[0]
    assert len(read(HEADER, allow_empty=True)) == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it has no rows"),
        (HEADER, "a header but no rows"),
        ("Dear all,\nhello", "row 1 is no header and no row"),
        ("station,distance,bearing,count,note\na,1,2,3", "row 1: the header lacks azimuth_deg"),
        ("station,distance,count\na,1,2", "row 1: the header lacks azimuth_deg"),
        (HEADER.replace("count", "count,Count") + "a,1,2,3,4", "row 1: columns 4 and 5 could both"),
        (HEADER.replace("_m", " (yd)") + BODY, "row 1: distance is given in 'yd'"),
        (HEADER + BODY + "\nc,1,n/a,3", "row 5: azimuth is 'n/a'"),
        (HEADER + "a,1,nan,3", "row 2: azimuth is 'nan'"),
        (HEADER + "a,1e999,2,3", "row 2: distance is '1e999'"),
        (HEADER + "a,1_0,2,3", "row 2: distance is '1_0'"),
        (HEADER + "a,1,2", "row 2: count is empty"),
        (HEADER + ",1,2,3", "row 2: station is empty"),
        (HEADER + "a,1,2,3.5", "row 2: .* whole number"),
        (HEADER + "a,1,5,2,3", "row 2: it has 5 values .* decimal comma"),
        (HEADER + 'a,"1,250",2.5,3', "row 2: distance is '1,250', which is ambiguous"),
        ("a;1.250;2,5;3", "row 1: distance is '1.250', which is ambiguous"),
        (HEADER + '"a,1,2,3\nb,1,2,3', "row 2: its quotes"),
        (HEADER + BODY + "Total,1,2,3", "row 4: 'Total' sums up"),
        ("a,2.S,3,4\n" + BODY, "row 1: distance is '2.S'"),
        ("a,?,?,4\n" + BODY, "row 1: distance is '\\?'"),
        ("a 1 2 3\nb 1 2 3\nc 2 3", "row 3: it has 3 values"),
        (HEADER + BODY + "#N/A,#N/A,#N/A,#N/A", "row 4: distance is '#N/A'"),
        ("station distance azimuth count\nmm deg\na 1 2 3", "row 2: it has 2 units for 4 columns"),
        ("a;1.200;400;3", "row 1: distance is '1.200', which is ambiguous"),
        ("a,1,2,3,4", "row 1: it has 5 columns and no header"),
        ("a,1,2,3\n" + HEADER + BODY, "row 2: the header stands below row 1"),
        (b"PK\x03\x04", "workbook"),
        (b"a,1,2,3\nb\0,1,2,3", "line 2 is not text"),
        ("1\n" * (MAX_ROWS + 1), "rows are past the limit"),
        (BODY + "," * 20_000, "row 3 is past the limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_unclear_is_named(read, text, message):
    with pytest.raises(InputError, match=rf"t\.csv: .*{message}"):
        read(text)


@given(
    st.integers(0, 70),
    st.integers(0, 9),
    st.binary(max_size=3) | st.text('",;\t \n#.e-()²9', max_size=5).map(str.encode),
)
def test_damage_gives_finite_numbers_or_a_clear_error(read, place, cut, insert):
    data = (HEADER + BODY).encode()
    with suppress(InputError):
        table = read(data[:place] + insert + data[place + cut :])
        assert np.isfinite(table.numbers("distance_m", "azimuth_deg", "count")).all()


def test_one_unit_serves_x_y_and_z(read):
    table = read("x,y,z (mm)\n200,100,450", columns=[Column(f"{axis}_m") for axis in "xyz"])
    np.testing.assert_allclose(values(table), [[0.2], [0.1], [0.45]])


def test_two_columns_with_decimal_commas_between_blanks(read):
    table = read("u v\n100,5 200,5\n110,25 210,5", columns=[Column("u"), Column("v")])
    assert values(table) == [[100.5, 110.25], [200.5, 210.5]]


def test_a_skipped_row_that_may_be_data_is_mentioned(read):
    assert "row 4 was skipped as a comment; if #1" in read(HEADER + BODY + "#1,1,2,3").notes[0]
    assert "row 1 has too few numbers" in read("7\n" + BODY).notes[0]
    assert not read("2\n" + BODY).notes


@given(st.lists(st.text('#%/ ,;"a1カ', min_size=1).map(str.strip).filter(bool), min_size=1))
def test_any_name_that_is_written_reads_back(tmp_path, names):
    rows = [(name, 1.25, -0.5, number) for number, name in enumerate(names)]
    write_table(tmp_path / "t.csv", [[column.name for column in COLUMNS], *rows])
    assert values(read_table(tmp_path / "t.csv", COLUMNS)) == list(
        map(list, zip(*rows, strict=True))
    )
