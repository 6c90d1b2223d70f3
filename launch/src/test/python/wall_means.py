"""Prints the means of mean_wall_shear and oscillatory_shear_index over one boundary's nodes.

Usage: wall_means.py LIST BOUNDARY, where LIST is a surface.pvd, whose last surface VTK reads.
"""

import pathlib
import statistics
import sys
import xml.etree.ElementTree

from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader

listing = pathlib.Path(sys.argv[1])
last = xml.etree.ElementTree.parse(listing).findall("Collection/DataSet")[-1]
reader = vtkXMLPUnstructuredGridReader()
reader.SetFileName(str(listing.parent / last.get("file")))
reader.Update()
grid = reader.GetOutput()
label = grid.GetFieldData().GetArray("boundary " + sys.argv[2]).GetValue(0)
nodes = [
    grid.GetCell(cell).GetPointId(i)
    for cell in range(grid.GetNumberOfCells())
    if grid.GetCellData().GetArray("boundary").GetValue(cell) == label
    for i in range(grid.GetCell(cell).GetNumberOfPoints())
]
arrays = map(grid.GetPointData().GetArray, ("mean_wall_shear", "oscillatory_shear_index"))
print(*(statistics.fmean(array.GetValue(node) for node in nodes) for array in arrays))
