import pytest
from hypothesis import given
from hypothesis import strategies as st

from rtc import settings
from rtc.conf import load_manager_conf, read_conf
from rtc.nameserver import Address
from tests.harness.system import run
from vision_core import InputError

TEXT = """# a comment
  ! another
corba.endpoints: 127.0.0.1:
equals = a=b
blank separated value
list: one, \\
      two, \\
      three
windows: C:\\\\データ\\\\new
tab: a\\tb
twice: 1
twice: 2
empty:
"""
ENTRIES = {
    "corba.endpoints": "127.0.0.1:",
    "equals": "a=b",
    "blank": "separated value",
    "list": "one,two,three",
    "windows": "C:\\データ\\new",
    "tab": "a\tb",
    "twice": "2",
    "empty": "",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_the_syntax(tmp_path, encoding):
    (file := tmp_path / "rtc.conf").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert read_conf(file) == ENTRIES


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r"calib\new\top.yaml", "calib/new/top.yaml"),
        (r"rgbd:.\data\rgb", "rgbd:./data/rgb"),
        (r"\\nas\data\run1", "//nas/data/run1"),
        ("C:\\data\\", "C:/data/"),
        ("30 #Hz", "30"),
    ],
)
def test_a_slip_is_mended_with_a_warning(tmp_path, caplog, typed, meant):
    (file := tmp_path / "rtc.conf").write_text(f"a: {typed}\nb: 2")
    assert read_conf(file) == {"a": meant, "b": "2"}
    assert "rtc.conf: line 1: OpenRTM's own rtcd misreads" in caplog.text


def test_a_colour_or_a_number_is_no_comment(tmp_path):
    (file := tmp_path / "rtc.conf").write_bytes("# Küche\nc: #ff0000\nd: take #2".encode("cp1252"))
    assert read_conf(file) == {"c": "#ff0000", "d": "take #2"}


def test_openrtm_reads_the_same(openrtm_python, tmp_path):
    (file := tmp_path / "rtc.conf").write_text(TEXT)
    program = (
        "import sys, OpenRTM_aist; p = OpenRTM_aist.Properties(); p.load(open(sys.argv[1])); "
        "print({key: p.getProperty(key) for key in p.propertyNames()})"
    )
    assert run(openrtm_python, "-c", program, file).stdout.strip() == repr(ENTRIES)


@given(st.text("ab:= \\\n#\t\x0b\u2028", max_size=30))
def test_any_text_parses_and_leaves_earlier_lines_alone(tmp_path, text):
    (file := tmp_path / "rtc.conf").write_text(f"first: 1\n{text}")
    assert read_conf(file)["first"] == "1"


def test_where_the_file_comes_from(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("RTC_MANAGER_CONFIG", raising=False)
    with pytest.raises(InputError, match="rtvision init"):
        load_manager_conf(None)
    for name in ("rtc", "environment", "named"):
        (tmp_path / f"{name}.conf").write_text(f"from: {name}")
    assert load_manager_conf(None) == {"from": "rtc"}
    monkeypatch.setenv("RTC_MANAGER_CONFIG", "environment.conf")
    assert load_manager_conf(None) == {"from": "environment"}
    assert load_manager_conf("named.conf", ["a: b:1"]) == {"from": "named", "a": "b:1"}
    with pytest.raises(InputError, match="key:value"):
        load_manager_conf(None, ["a=b"])


@pytest.mark.parametrize(
    ("text", "shown", "is_loopback"),
    [
        ("localhost", "localhost:2809", True),
        ("[::1]:5", "[::1]:5", True),
        ("lab-pc:80", "lab-pc:80", False),
    ],
)
def test_addresses(text, shown, is_loopback):
    assert (str(Address.parse(text)), Address.parse(text).is_loopback) == (shown, is_loopback)


def test_settings_parse_text():
    assert settings.text_list("", "").parse('a, "b,c",, d') == ["a", "b,c", "", "d"]
    assert settings.text_list("", "").parse("") == []
    for bad in ("nan", "inf", "-1", "fast", ""):
        with pytest.raises(InputError, match="a number from 0 to 10"):
            settings.number(1.0, 0.0, 10.0, "").parse(bad)
    with pytest.raises(InputError, match="a whole number"):
        settings.number(1, 0, 10, "").parse("1.5")
