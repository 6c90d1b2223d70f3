"""Completes a mesh of channel-quarter.geo with its mirror image in y = 0.2, stretched to y = 0.41.

The lift is a three-hundredth of the drag, so it needs a mesh whose errors cancel between the sides.
Usage: mirror.py < quarter.msh > half.msh, both in Gmsh's format 2.2.
"""

import sys

head, rest = sys.stdin.read().split("$Nodes\n")
nodes, elements = (
    [line.split() for line in part.splitlines()[1:] if line[0] != "$"]
    for part in rest.split("$Elements\n")
)
images = {}
for name, x, y, z in list(nodes):
    height = 0.2 - float(y)
    images[name] = name if height < 1e-9 else str(len(nodes) + 1)
    if images[name] != name:
        nodes.append([images[name], x, repr(0.2 + height + max(0, height - 0.05) / 15), z])
for element in list(elements):
    elements.append([str(len(elements) + 1), *element[1:5], *map(images.get, element[5:])])
print(head, end="")
for title, rows in (("Nodes", nodes), ("Elements", elements)):
    print(f"${title}", len(rows), *map(" ".join, rows), f"$End{title}", sep="\n")
