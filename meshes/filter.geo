// A flat chip, in millimetres. A bank of pillars fills the lower two thirds of its chamber.
// gmsh -2 filter.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 12, 3};
Rectangle(2) = {4, 0, 0, 4, 2};
BooleanFragments{Surface{1}; Delete;}{Surface{2}; Delete;}
e = 1e-3;
bank() = Surface In BoundingBox{4 - e, -e, -1, 8 + e, 2 + e, 1};
open() = Surface{:};
open() -= bank();
Physical Surface("pillars") = bank();
Physical Surface("open") = open();
Physical Curve("inlet") = Curve In BoundingBox{-e, -e, -1, e, 4, 1};
Physical Curve("outlet") = Curve In BoundingBox{12 - e, -e, -1, 13, 4, 1};
Physical Curve("wall") = {Curve In BoundingBox{-e, -e, -1, 13, e, 1}, Curve In BoundingBox{-e, 3 - e, -1, 13, 4, 1}};
Mesh.MeshSizeMax = 0.25;
