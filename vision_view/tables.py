"""The page's tables as HTML. Text that came over a port is escaped here."""

from collections.abc import Iterable, Sequence
from html import escape
from math import degrees

from pointcloud_server import ServerStatus
from pointcloud_server.objects import FieldObject
from vision_view.palette import SERVER_COLORS, object_color

LOSS_WARNING = 0.01
_STYLE = "width:calc(100% - 24px);margin:0 12px 8px;font-size:12px;text-align:right"


def label(thing: FieldObject) -> str:
    if thing.kind == "ball":
        return "ball"
    return f"{thing.team or 'robot'} {thing.id}" + (" (fallen)" if thing.fallen else "")


def health_table(statuses: Sequence[ServerStatus]) -> str:
    rows = []
    for status in statuses:
        name = f'<td align="left">{escape(status.address)}</td>'
        if status.server is not None:
            color = SERVER_COLORS[status.server % len(SERVER_COLORS)]
            name = _named(color, str(status.server), hint=status.address)
        if not status.is_live:
            since = "nothing heard" if status.server is None else f"silent for {status.age_s:.0f} s"
            rows.append(f'{name}<td colspan="5" style="color:#d22">{since}</td>')
            continue
        loss_style = ' style="color:#d22"' * (status.loss >= LOSS_WARNING)
        rows.append(
            f"{name}<td>{status.rate_hz:.1f}</td><td{loss_style}>{status.loss:.1%}</td>"
            f"<td>{_duration(status.age_s)}</td><td>{_duration(status.clock_offset_s)}</td>"
            f"<td>{status.points:,}</td>"
        )
        if status.floor_error_mm:
            knocked = f"knocked: its floor is {status.floor_error_mm} mm off; calibrate it again"
            rows.append(f'<td colspan="6" style="color:#d22">{knocked}</td>')
    return table("servers", ("server", "frames/s", "loss", "age", "clock", "points"), rows)


def object_table(objects: Sequence[FieldObject]) -> str:
    rows = []
    for thing in sorted(objects, key=label):
        heading = "" if thing.heading is None else f"{degrees(thing.heading):.0f}°"
        x, y, _ = thing.position
        rows.append(
            _named(object_color(thing), label(thing))
            + f"<td>{x:.2f}</td><td>{y:.2f}</td><td>{heading}</td>"
        )
    return table("objects", ("object", "x (m)", "y (m)", "heading"), rows)


def _named(color: Iterable[int], name: str, hint: str = "") -> str:
    swatch = f'<span style="color:rgb({",".join(map(str, color))})">●</span>'
    return f'<td align="left" title="{escape(hint)}">{swatch} {escape(name)}</td>'


def _duration(seconds: float) -> str:
    return f"{round(1000 * seconds)} ms" if abs(seconds) < 10 else f"{seconds:.0f} s"


def table(name: str, headings: Sequence[str], rows: Sequence[str]) -> str:
    first, *others = headings
    head = f'<th align="left">{first}</th>' + "".join(f"<th>{each}</th>" for each in others)
    nothing = f'<td align="left" style="color:#888">no {name} to show</td>'
    return plain_table(name, [head, *rows] if rows else [nothing])


def plain_table(name: str, rows: Iterable[str]) -> str:
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<table id="{name}" style="{_STYLE}">{body}</table>'
