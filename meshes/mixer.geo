// A T-shaped mixer, 100 micrometres wide and 50 deep, in metres.
// gmsh -3 mixer.geo
SetFactory("OpenCASCADE");
Box(1) = {0, -200, 0, 100, 400, 50};
Box(2) = {100, -50, 0, 900, 100, 50};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
dye() = Surface In BoundingBox{-1, 199, -1, 101, 201, 51};
water() = Surface In BoundingBox{-1, -201, -1, 101, -199, 51};
outlet() = Surface In BoundingBox{999, -51, -1, 1001, 51, 51};
wall() = Surface{:};
wall() -= {dye(), water(), outlet()};
Physical Surface("dye") = {dye()};
Physical Surface("water") = {water()};
Physical Surface("outlet") = {outlet()};
Physical Surface("wall") = {wall()};
Physical Volume("fluid") = {3};
// The streams meet at y = 0, in a layer that grows from the left wall on.
Field[1] = MathEval;
Field[1].F = "7 + 0.45 * Fabs(y) + 0.04 * x";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 25;
Mesh.ScalingFactor = 1e-6;
