"""Opens the linear files of each results folder in the given one with meshio and VTK.

Each folder NAME has the same run with Lagrange cells beside it, in NAME-lagrange. In a folder
named duct-*, the flow runs along a square duct of length 10. In one named viscosityN-*,
every cell has the viscosity N.
"""

import collections
import json
import math
import pathlib
import sys

import meshio
import numpy
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkFiltersFlowPaths import vtkStreamTracer
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

CELL_TYPES = {1: "line", 2: "triangle", 3: "tetra"}


def place(point):
    return tuple(numpy.round(point, 9) + 0)


def check_means(grid, pieces):
    """Each point is there once, with the mean of the values that the Lagrange cells have at it."""
    places = [place(point) for point in grid.points]
    assert len(set(places)) == len(places)
    assert set(grid.cells[0].data.ravel()) == set(range(len(places)))
    assert grid.point_data.keys() == pieces[0].point_data.keys()
    for name, values in grid.point_data.items():
        found = collections.defaultdict(list)
        for piece in pieces:
            for point, value in zip(piece.points, piece.point_data[name]):
                found[place(point)].append(value)
        assert found.keys() == set(places)
        means = [numpy.mean(found[each], axis=0) for each in places]
        assert numpy.allclose(values, means, atol=1e-5 * numpy.abs(values).max()), name


def edges(grid, dimension):
    corners = grid.points[grid.cells[0].data, :dimension]
    return corners[:, 1:] - corners[:, :1]


def check_folder(folder):
    dimension = json.loads((folder / "summary.json").read_text())["mesh"]["dimension"]
    volume, surface = (meshio.read(folder / f"{stem}.vtu") for stem in ("solution", "surface"))
    assert [block.type for block in volume.cells] == [CELL_TYPES[dimension]]
    assert [block.type for block in surface.cells] == [CELL_TYPES[dimension - 1]]
    twin = folder.with_name(folder.name + "-lagrange")
    for stem, grid in ("solution", volume), ("surface", surface):
        pieces = [meshio.read(path) for path in sorted(twin.glob(stem + "-*/*.vtu"))]
        check_means(grid, pieces)
        for name, (values,) in grid.cell_data.items():
            parents = numpy.concatenate([piece.cell_data[name][0] for piece in pieces])
            assert values.tolist() == numpy.repeat(parents, len(values) // len(parents)).tolist()

    # The cells fill the box, and meet side to side: only the surface's sides have one cell.
    measures = numpy.linalg.det(edges(volume, dimension)) / math.factorial(dimension)
    box = numpy.ptp(volume.points[:, :dimension], axis=0).prod()
    assert measures.min() > 0 and math.isclose(measures.sum(), box)
    sides = collections.Counter(
        tuple(sorted(numpy.delete(cell, corner)))
        for cell in volume.cells[0].data
        for corner in range(dimension + 1)
    )
    assert collections.Counter(sides.values())[1] == len(surface.cells[0].data)
    # Cones from the box's centre are all the right way round if the surface faces outwards.
    arms = (surface.points[surface.cells[0].data] - volume.points.mean(axis=0))[..., :dimension]
    assert numpy.linalg.det(arms).min() > 0


def check_streamlines(folder):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(folder / "solution.vtu"))
    across = numpy.linspace(0.15, 0.85, 10)
    points = vtkPoints()
    starts = numpy.array([[0.01, y, z] for y in across for z in across])
    points.SetData(numpy_to_vtk(starts))
    seeds = vtkPolyData()
    seeds.SetPoints(points)
    tracer = vtkStreamTracer()
    tracer.SetInputConnection(reader.GetOutputPort())
    tracer.SetSourceData(seeds)
    tracer.SetIntegratorTypeToRungeKutta45()
    tracer.SetMaximumPropagation(100)
    tracer.Update()
    lines = tracer.GetOutput()
    along = vtk_to_numpy(lines.GetPoints().GetData())[:, 0]
    ends = along[vtk_to_numpy(lines.GetLines().GetOffsetsArray())[1:] - 1]
    # A line ends with the last step that stays inside, and a step is at most a cell long.
    assert (ends > 9.5).sum() == 100, sorted(ends)


for each in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    if not each.name.endswith("-lagrange"):
        if each.name.startswith("duct"):
            check_streamlines(each)
        elif each.name.startswith("viscosity"):
            (used,) = meshio.read(each / "solution.vtu").cell_data["viscosity"]
            assert numpy.allclose(used, int(each.name[len("viscosity")])), used
        else:
            check_folder(each)
        print(each.name)
