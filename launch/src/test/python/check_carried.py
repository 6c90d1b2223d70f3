"""Reads with VTK the scalar c = x^2, and the paths of 20 tracers at the speed 2, in a folder."""

import sys

import numpy
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def read(reader, name, array):
    reader.SetFileName(f"{sys.argv[1]}/{name}")
    reader.Update()
    grid = reader.GetOutput()
    return grid, vtk_to_numpy(grid.GetPoints().GetData())[:, 0], vtk_to_numpy(grid.GetPointData().GetArray(array))


for stem in ("solution", "surface"):
    _, x, c = read(vtk.vtkXMLPUnstructuredGridReader(), f"{stem}.pvtu", "c")
    assert numpy.allclose(c, x**2, atol=1e-6), stem
paths, x, time = read(vtk.vtkXMLPolyDataReader(), "particles/<a>.vtp", "time")
assert paths.GetNumberOfLines() == 20
assert numpy.allclose(x, 2 * time, atol=1e-6) and abs(x.max() - 4) < 1e-9
