"""Saves a Gmsh mesh in every way that VTK and meshio offer: write_meshes.py MESH FOLDER."""

import itertools
import pathlib
import sys

import meshio
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkThreshold
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter
from vtkmodules.vtkFiltersParallel import vtkExtractUnstructuredGridPiece
from vtkmodules.vtkIOXML import (
    vtkXMLPolyDataWriter,
    vtkXMLUnstructuredGridReader,
    vtkXMLUnstructuredGridWriter,
)

GROUPS = "gmsh:physical"


def save(data, path, *settings):
    is_grid = path.suffix == ".vtu"
    writer = vtkXMLUnstructuredGridWriter() if is_grid else vtkXMLPolyDataWriter()
    writer.SetInputData(data)
    writer.SetFileName(str(path))
    # Small blocks, so that an array has several.
    writer.SetBlockSize(1024)
    for setting in settings:
        getattr(writer, setting)()
    assert writer.Write()


def add_array(attributes, name, values):
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    attributes.AddArray(array)


def write_with_meshio(mesh, folder):
    meshio.write(folder / "meshio-ascii.vtu", mesh, binary=False)
    for packing, header in itertools.product([None, "zlib", "lzma"], ["UInt32", "UInt64"]):
        path = folder / f"meshio-{packing}-{header}.vtu"
        meshio.write(path, mesh, compression=packing, header_type=header)
    for name in ["meshio.mesh", "meshio.meshb"]:
        meshio.write(folder / name, mesh)


def write_with_vtk(grid, folder):
    save(grid, folder / "vtk-ascii.vtu", "SetDataModeToAscii")
    modes = {
        "inline": ["SetDataModeToBinary"],
        "raw": ["SetDataModeToAppended", "EncodeAppendedDataOff"],
        "base64": ["SetDataModeToAppended", "EncodeAppendedDataOn"],
    }
    for mode, packing, header, order in itertools.product(
        modes, ["None", "ZLib", "LZ4", "LZMA"], ["UInt32", "UInt64"], ["Little", "Big"]
    ):
        save(
            grid,
            folder / f"vtk-{mode}-{packing}-{header}-{order}.vtu",
            *modes[mode],
            f"SetCompressorTypeTo{packing}",
            f"SetHeaderTypeTo{header}",
            f"SetByteOrderTo{order}Endian",
        )


def write_number_types(grid, folder):
    groups = vtk_to_numpy(grid.GetCellData().GetArray(GROUPS))
    names = itertools.cycle(["CellEntityIds", "ModelFaceID", "ModelRegionID", "medit:ref"])
    for kind, name in zip("i1 u1 i2 u2 i4 u4 i8 u8 f4 f8".split(), names):
        copy = vtkUnstructuredGrid()
        copy.CopyStructure(grid)
        add_array(copy.GetCellData(), name, groups.astype(kind))
        save(copy, folder / f"vtk-{kind}.vtu", "SetIdTypeToInt32")


def write_pieces(grid, path):
    piece = vtkExtractUnstructuredGridPiece()
    piece.SetInputData(grid)
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetInputConnection(piece.GetOutputPort())
    writer.SetNumberOfPieces(3)
    writer.SetFileName(str(path))
    assert writer.Write()


def select(grid, array, value):
    threshold = vtkThreshold()
    threshold.SetInputData(grid)
    threshold.SetInputArrayToProcess(0, 0, 0, vtkDataObject.FIELD_ASSOCIATION_CELLS, array)
    threshold.SetLowerThreshold(value)
    threshold.SetUpperThreshold(value)
    threshold.Update()
    return threshold.GetOutput()


def write_like_simvascular(grid, boundaries, folder):
    (folder / "mesh-surfaces").mkdir(parents=True)
    ids = 1 + np.random.default_rng(1).permutation(grid.GetNumberOfPoints())
    add_array(grid.GetPointData(), "GlobalNodeID", ids.astype("i4"))
    dimensions = [grid.GetCell(i).GetCellDimension() for i in range(grid.GetNumberOfCells())]
    add_array(grid.GetCellData(), "dimension", np.array(dimensions))
    for name, number in boundaries.items():
        surface = vtkDataSetSurfaceFilter()
        surface.SetInputData(select(select(grid, "dimension", 2), GROUPS, number))
        surface.Update()
        path = folder / "mesh-surfaces" / f"{name}.vtp"
        save(surface.GetOutput(), path, "EncodeAppendedDataOff")
    volume = select(grid, "dimension", 3)
    volume.GetCellData().GetArray(GROUPS).SetName("ModelRegionID")
    save(volume, folder / "mesh-complete.mesh.vtu", "EncodeAppendedDataOff")


def main(source, folder):
    read = meshio.read(source, "gmsh")
    mesh = meshio.Mesh(read.points, read.cells, cell_data={GROUPS: read.cell_data[GROUPS]})
    same = folder / "same"
    same.mkdir()
    write_with_meshio(mesh, same)
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(same / "meshio-zlib-UInt32.vtu"))
    reader.Update()
    grid = reader.GetOutput()
    write_with_vtk(grid, same)
    write_number_types(grid, same)
    write_pieces(grid, folder / "pieces.vtu")
    boundaries = {name: tag for name, (tag, dim) in read.field_data.items() if dim == 2}
    write_like_simvascular(grid, boundaries, folder / "mesh-complete")


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[2]))
