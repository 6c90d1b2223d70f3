"""Opens the fields of curved-results/couette.toml with VTK, and compares them with the exact flow."""

import math
import sys

from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader


def nodes(path):
    """Each node's place, its radius, and a function that gives an array's values there."""
    reader = vtkXMLPUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    assert grid.GetNumberOfPoints() > 0, path
    for i in range(grid.GetNumberOfPoints()):
        x, y, _ = grid.GetPoint(i)
        yield x, y, math.hypot(x, y), lambda name: grid.GetPointData().GetArray(name).GetTuple(i)


def near(what, found, expected, tolerance):
    assert all(abs(a - b) <= tolerance for a, b in zip(found, expected)), (what, found, expected)


for folder in sys.argv[1:]:
    for x, y, r, values in nodes(folder + "/solution.pvtu"):
        assert 1 - 1e-9 < r < 2 + 1e-9, r
        turning = (4 / r**2 - 1) / 3
        near("velocity", values("velocity"), [-y * turning, x * turning, 0], 0.02)
        near("pressure", values("pressure"), [-3 * y], 0.3)
        near("vorticity", values("vorticity"), [0, 0, -2 / 3], 0.4)
        near("stress", values("stress"), [16 / 3 * x * y / r**4], 0.3)
        near("stream function", values("stream_function"), [4 / 3 * math.log(2 / r) + (r**2 - 4) / 6], 2e-3)
    for x, y, r, values in nodes(folder + "/surface.pvtu"):
        near("radius", [r], [round(r)], 1e-9)
        outward = 1 if r > 1.5 else -1
        shear = [outward * 8 / 3 / r**3 * c for c in (-y, x)]
        near("shear", values("wall_shear_stress"), shear, 0.1)
        load = [s - 3 * y * outward * c / r for s, c in zip(shear, (x, y))]
        near("traction", values("traction"), load, 0.3)
    print("read")
