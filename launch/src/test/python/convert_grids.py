"""Does what ParaView's filters do, with the VTK classes behind them: convert_grids.py IMAGE.vti"""

import sys

from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkImageData
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkThreshold
from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLUnstructuredGridWriter


def save(source, name):
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetInputConnection(source.GetOutputPort())
    writer.SetFileName(name)
    writer.Write()


image = vtkXMLImageDataReader()
image.SetFileName(sys.argv[1])
threshold = vtkThreshold()
threshold.SetInputConnection(image.GetOutputPort())
threshold.SetInputArrayToProcess(0, 0, 0, vtkDataObject.FIELD_ASSOCIATION_CELLS, "pore")
threshold.SetLowerThreshold(1)
threshold.SetUpperThreshold(1)
save(threshold, "threshold.vtu")

# Two halves of a channel: side by side, and with their common points merged as by Clean to Grid.
halves = vtkAppendFilter()
for start in (0, 2):
    half = vtkImageData()
    half.SetDimensions(3, 2, 2)
    half.SetOrigin(start, 0, 0)
    halves.AddInputData(half)
save(halves, "apart.vtu")
halves.MergePointsOn()
save(halves, "clean.vtu")
