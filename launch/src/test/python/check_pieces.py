"""Opens the pieces of each results folder in the given one with meshio, and checks what it finds.

Folders named exact-* hold u = (y^2, x^2) or (y^2, z^2, x^2), with a viscosity of 3.
"""

import json
import math
import pathlib
import re
import sys

import meshio
import numpy

CELL_TYPES = {2: "VTK_LAGRANGE_TRIANGLE", 3: "VTK_LAGRANGE_TETRAHEDRON"}
SHAPES = {"velocity": (3,), "pressure": (), "vorticity": (3,), "stress": (9,)}


def check_piece(path, dimension, order, exact):
    """Returns the areas or volumes of the piece's cells."""
    # Otherwise meshio mixes up two arrays whenever one's offset in base64 equals another's.
    head = path.read_bytes().split(b"<AppendedData")[0]
    offsets = [int(offset) for offset in re.findall(rb'offset="(\d+)"', head)]
    assert offsets == sorted(offsets, reverse=True), offsets

    piece = meshio.read(path)
    (block,) = piece.cells
    assert block.type == CELL_TYPES[dimension]
    assert block.data.shape[1:] == (math.comb(order + dimension, dimension),)
    for name, shape in SHAPES.items():
        assert piece.point_data[name].shape == (len(piece.points), *shape), name
    assert piece.cell_data["viscosity"][0].tolist() == [3] * len(block.data)
    if exact:
        x, y, z = piece.points.T
        velocity = [y**2, x**2, 0 * x] if dimension == 2 else [y**2, z**2, x**2]
        assert numpy.allclose(piece.point_data["velocity"].T, velocity, atol=1e-6)
    corners = piece.points[block.data[:, : dimension + 1], :dimension]
    return numpy.linalg.det(corners[:, 1:] - corners[:, :1]) / math.factorial(dimension)


def check(folder):
    mesh = json.loads((folder / "summary.json").read_text())["mesh"]
    order, exact = int(folder.name.split("-")[1]), folder.name.startswith("exact")
    pieces = folder.glob("solution-*/rank-*.vtu")
    sizes = numpy.concatenate([check_piece(p, mesh["dimension"], order, exact) for p in pieces])
    assert len(sizes) == mesh["cells"] and sizes.min() > 0
    assert math.isclose(sizes.sum(), 1)


for results in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    print(results.name, flush=True)
    check(results)
