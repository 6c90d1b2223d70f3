"""Opens the surface.pvtu of each given folder with VTK, and compares it with its summary.json.

Each holds u = (y^2, x^2) or (y^2, z^2, x^2) on the unit box, with a viscosity of 3.
A boundary's name starts with that of its side of the box.
"""

import json
import pathlib
import sys

from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader


def near(what, found, expected, tolerance):
    assert len(found) == len(expected), (what, found, expected)
    assert all(abs(a - b) <= tolerance for a, b in zip(found, expected)), (what, found, expected)


def normal_of(points, dimension):
    a = [q - p for p, q in zip(points[0], points[1])]
    b = [q - p for p, q in zip(points[0], points[2])] if dimension == 3 else [0, 0, 1]
    normal = [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]
    return [entry / sum(n * n for n in normal) ** 0.5 for entry in normal]


def exact(point, dimension):
    """The pressure and the viscous stress."""
    x, y, z = point
    if dimension == 2:
        return 6 * (x + y - 1), [[0, 6 * (x + y), 0], [6 * (x + y), 0, 0], [0, 0, 0]]
    return 6 * (x + y + z - 1.5), [[0, 6 * y, 6 * x], [6 * y, 0, 6 * z], [6 * x, 6 * z, 0]]


def check_cell(grid, cell, name, dimension):
    points = [cell.GetPoints().GetPoint(i) for i in range(cell.GetNumberOfPoints())]
    axis, end = "xyz".index(name[0]), int(name[1:4] == "max")
    normal = [(2 * end - 1) * (i == axis) for i in range(3)]
    near("normal", normal_of(points, dimension), normal, 1e-12)
    places = cell.GetParametricCoords()
    for i, point in enumerate(points):
        steps = [(places[3 * i + a], points[a + 1]) for a in range(dimension - 1)]
        place = [p + sum(t * (to[x] - p) for t, to in steps) for x, p in enumerate(points[0])]
        near("node", point, place, 1e-12)
        near("side", [point[axis]], [end], 1e-12)
        pressure, stress = exact(point, dimension)
        shear = [-normal[axis] * row[axis] for row in stress]
        traction = [s + pressure * n for s, n in zip(shear, normal)]
        for array, value in (
            ("pressure", [pressure]),
            ("wall_shear_stress", shear),
            ("traction", traction),
        ):
            found = grid.GetPointData().GetArray(array).GetTuple(cell.GetPointId(i))
            near(array, found, value, 1e-6)


def check(folder):
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    dimension = summary["mesh"]["dimension"]
    reader = vtkXMLPUnstructuredGridReader()
    reader.SetFileName(str(folder / "surface.pvtu"))
    reader.Update()
    grid = reader.GetOutput()
    names = list(summary["boundaries"])
    for number, name in enumerate(names):
        assert grid.GetFieldData().GetArray("boundary " + name).GetValue(0) == number, name
    sides = (dimension + 1) * summary["mesh"]["cells"]
    assert grid.GetNumberOfCells() == 2 * summary["mesh"]["facets"] - sides
    for number in range(grid.GetNumberOfCells()):
        assert grid.GetCellType(number) == 66 + dimension
        name = names[grid.GetCellData().GetArray("boundary").GetValue(number)]
        check_cell(grid, grid.GetCell(number), name, dimension)


for argument in sys.argv[1:]:
    check(pathlib.Path(argument))
    print("read")
