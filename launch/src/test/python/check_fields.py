"""Opens each results folder in the given one with VTK, and compares it with its summary.json.

Folders named exact-* hold u = (y^2, x^2) or (y^2, z^2, x^2), with a viscosity of 3.
"""

import json
import math
import pathlib
import sys

from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkFiltersCore import vtkProbeFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader


def near(what, found, expected, tolerance):
    assert len(found) == len(expected), (what, found, expected)
    for a, b in zip(found, expected):
        assert abs(a - b) <= tolerance * max(1, abs(b)), (what, found, expected)


def padded(vector):
    return (list(vector) + [0])[:3]


def check_cells(grid, dimension, order):
    """Each cell is positive, and has its nodes where VTK expects them."""
    for number in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(number)
        assert cell.GetCellType() == (69 if dimension == 2 else 71)
        assert cell.GetNumberOfPoints() == math.comb(order + dimension, dimension)
        points = [cell.GetPoints().GetPoint(i) for i in range(cell.GetNumberOfPoints())]
        edges = [[q - p for p, q in zip(points[0], points[i + 1])] for i in range(dimension)]
        a, b, c = (edges + [[0, 0, 1]])[:3]
        assert sum(a[i] * (b[i - 2] * c[i - 1] - b[i - 1] * c[i - 2]) for i in range(3)) > 0
        places = cell.GetParametricCoords()
        for i, point in enumerate(points):
            steps = list(zip(places[3 * i : 3 * i + 3], edges))
            expected = [points[0][x] + sum(t * edge[x] for t, edge in steps) for x in range(3)]
            near("node", point, expected, 1e-12)
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    size = sizes.GetOutput().GetCellData().GetArray("Area" if dimension == 2 else "Volume")
    assert size.GetRange()[0] > 0
    near("measure", [sum(map(size.GetValue, range(size.GetNumberOfTuples())))], [1], 1e-6)


def check_probes(grid, probes):
    points = vtkPoints()
    points.SetDataTypeToDouble()
    for probe in probes:
        points.InsertNextPoint(padded(probe["point"]))
    places = vtkPolyData()
    places.SetPoints(points)
    sampler = vtkProbeFilter()
    sampler.SetInputData(places)
    sampler.SetSourceData(grid)
    sampler.Update()
    data = sampler.GetOutput().GetPointData()
    assert probes and sampler.GetValidPoints().GetNumberOfTuples() == len(probes)
    for i, probe in enumerate(probes):
        near("velocity", data.GetArray("velocity").GetTuple(i), padded(probe["velocity"]), 1e-9)
        near("pressure", data.GetArray("pressure").GetTuple(i), [probe["pressure"]], 1e-9)


def check_exact(grid, dimension):
    data = grid.GetPointData()
    for i in range(grid.GetNumberOfPoints()):
        x, y, z = grid.GetPoint(i)
        if dimension == 2:
            curl, (xy, yz, zx) = [0, 0, 2 * x - 2 * y], [6 * (x + y), 0, 0]
            psi = data.GetArray("stream_function")
            x0, y0, _ = grid.GetPoint(0)
            rise = (y**3 - x**3 - y0**3 + x0**3) / 3
            near("stream_function", [psi.GetValue(i) - psi.GetValue(0)], [rise], 1e-5)
        else:
            curl, (xy, yz, zx) = [-2 * z, -2 * x, -2 * y], [6 * y, 6 * z, 6 * x]
        near("vorticity", data.GetArray("vorticity").GetTuple(i), curl, 1e-5)
        near("stress", data.GetArray("stress").GetTuple(i), [0, xy, zx, xy, 0, yz, zx, yz, 0], 1e-5)


def check(folder):
    summary = json.loads((folder / "summary.json").read_text())
    dimension, cells = summary["mesh"]["dimension"], summary["mesh"]["cells"]
    reader = vtkXMLPUnstructuredGridReader()
    reader.SetFileName(str(folder / "solution.pvtu"))
    reader.Update()
    grid = reader.GetOutput()
    assert grid.GetNumberOfCells() == cells
    ranks = set(map(grid.GetCellData().GetArray("rank").GetValue, range(cells)))
    assert len(ranks) == min(cells, summary["ranks"])
    assert grid.GetCellData().GetArray("viscosity").GetRange() == (3, 3)
    shares = map(grid.GetCellData().GetArray("mesh_error").GetValue, range(cells))
    if summary["mesh_error"] is not None:
        assert math.isclose(sum(shares), summary["mesh_error"], rel_tol=1e-9)
    check_cells(grid, dimension, order=int(folder.name.split("-")[1]))
    check_probes(grid, summary["probes"])
    if folder.name.startswith("exact"):
        check_exact(grid, dimension)
    if folder.name.startswith("stream"):
        assert grid.GetPointData().GetArray("stream_function").GetNumberOfComponents() == 3


for results in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    print(results.name, flush=True)
    check(results)
