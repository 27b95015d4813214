"""3D models in files: PCD and PLY clouds, and PLY, STL, OBJ and OFF meshes."""

import io
import re
import warnings
from pathlib import Path

import numpy as np

from object_recognition.shapes.model import ShapeModel
from vision_core import InputError, load_cloud
from vision_core.arrays import Array, Floats
from vision_core.errors import naming
from vision_core.files import PathLike, read_bytes
from vision_core.limits import MAX_HEADER_BYTES
from vision_core.parsing import choose
from vision_core.tables.columns import METRES
from vision_core.text_files import without_mark

MESH_KINDS = ("stl", "obj", "off")
MESH_POINTS = 40_000
MAX_MESH_BYTES = 256 * 2**20


def load_shape_model(path: PathLike, unit: str = "m") -> ShapeModel:
    """The model in a file, named after it. `unit` is that of its coordinates."""
    scale = METRES[choose(unit, METRES, "unit")]
    points = load_model_points(path)
    with naming(path):
        return ShapeModel(points.astype(float) * scale, Path(path).stem)


def load_model_points(path: PathLike) -> Floats:
    """(n, 3): a cloud's own points, or points spread over a mesh."""
    kind = Path(path).suffix.lower()[1:]
    is_mesh = kind in MESH_KINDS
    if not is_mesh:
        points = load_cloud(path).points  # this also checks a PLY mesh's header and vertices
        with Path(path).open("rb") as stream:
            header = without_mark(stream.read(MAX_HEADER_BYTES))
        if not re.search(rb"(?m)^element\s+face\s+0*[1-9]", header):
            return points
    data = read_bytes(path, MAX_MESH_BYTES)
    with naming(path):
        return _read_mesh(data, kind if is_mesh else "ply")


def sample_mesh(vertices: Floats, triangles: Array, count: int = MESH_POINTS) -> Floats:
    """(count, 3) points spread evenly over the triangles, however large or small those are."""
    corners = vertices[triangles]
    corners = corners[np.isfinite(corners).all(axis=(1, 2))]
    edges = corners[:, 1:] - corners[:, :1]
    areas = np.linalg.norm(np.cross(edges[:, 0], edges[:, 1]), axis=1)
    if not areas.sum() > 0:
        raise InputError("its faces have no area; export it again")
    which = np.searchsorted(areas.cumsum(), (np.arange(count) + 0.5) * areas.sum() / count)
    shares = np.random.default_rng(0).random((count, 2))
    shares = np.where(shares.sum(axis=1, keepdims=True) > 1, 1 - shares, shares)
    points: Floats = corners[which, 0] + (shares[..., None] * edges[which]).sum(axis=1)
    return points


def _read_mesh(data: bytes, kind: str) -> Floats:
    import trimesh  # slow to import, and only meshes need it

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # From a stream, so that no file that the mesh names is opened.
            stream = io.BytesIO(_plain_text(data, kind))
            mesh = trimesh.load_mesh(stream, kind, process=False, skip_materials=True)
        vertices, triangles = np.asarray(mesh.vertices), np.asarray(mesh.faces)
        if not len(triangles) or vertices.shape[1:] != (3,):
            raise InputError(
                "it holds no faces in 3D; export it again as a mesh, or as a cloud in PLY or PCD"
            )
        return sample_mesh(vertices, triangles)
    except InputError:
        raise
    except Exception as error:  # trimesh's parsers fail in any way
        raise InputError(f"it is damaged ({error}); copy or export it again") from None


def _plain_text(data: bytes, kind: str) -> bytes:
    """Names and comments come in any code page, which trimesh would have to guess."""
    if kind == "stl" and len(data) == 84 + 50 * int.from_bytes(data[80:84], "little"):
        return data
    data = without_mark(data)
    end = data.find(b"end_header") if kind == "ply" else len(data)
    return re.sub(rb"[\x80-\xff]", b"", data[:end]) + data[end:]
