"""The largest input that is accepted. Anything beyond is refused before memory is taken for it."""

from vision_core.errors import InputError

MAX_PIXELS = 64_000_000
MAX_POINTS = 50_000_000
MAX_ROWS = 500_000
MAX_ROW_CHARACTERS = 10_000
MAX_TEXT_BYTES = 2 * 2**20
MAX_TABLE_BYTES = 64 * 2**20
MAX_HEADER_BYTES = 65536  # of a cloud file
MAX_FILE_BYTES = 2 * 2**30


def check_image_size(width: int, height: int) -> None:
    if width <= 0 or height <= 0:
        raise InputError(f"an image of {width}x{height} pixels is empty")
    if width * height > MAX_PIXELS:
        raise InputError(
            f"an image of {width}x{height} is past the limit of {MAX_PIXELS:,} pixels; "
            "scale it down"
        )


def check_point_count(count: int) -> None:
    if count > MAX_POINTS:
        raise InputError(f"{count:,} points are past the limit of {MAX_POINTS:,}; thin the cloud")


def check_all_there(found: int, promised: int) -> None:
    if found < promised:
        raise InputError(f"it ends after {found:,} of {promised:,} points; copy it again")
