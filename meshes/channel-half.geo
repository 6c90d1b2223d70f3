// Half of the channel, up to its plane of symmetry, with small cells at the cylinder and in its wake.
// gmsh -3 -order 3 channel-half.geo
SetFactory("OpenCASCADE");
DefineConstant[h = 0.17, near = 0.028, wake = 0.06];
Box(1) = {0, 0, 0, 2.5, 0.41, 0.205};
Cylinder(2) = {0.5, 0.2, 0, 0, 0, 0.205, 0.05};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

e = 1e-4;
inlet() = Surface In BoundingBox{-e, -e, -e, e, 1, 1};
outlet() = Surface In BoundingBox{2.5 - e, -e, -e, 3, 1, 1};
cylinder() = Surface In BoundingBox{0.4, 0.1, -e, 0.6, 0.3, 1};
symmetry() = Surface In BoundingBox{-e, -e, 0.205 - e, 3, 1, 1};
wall() = Surface{:};
wall() -= {inlet(), outlet(), cylinder(), symmetry()};
Physical Surface("inlet") = inlet();
Physical Surface("outlet") = outlet();
Physical Surface("cylinder") = cylinder();
Physical Surface("symmetry") = symmetry();
Physical Surface("wall") = wall();
Physical Volume("fluid") = {3};

Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.4 * (Sqrt((x - 0.5)^2 + (y - 0.2)^2) - 0.05)", near);
Field[2] = MathEval;
Field[2].F = Sprintf("%g + 0.25 * Sqrt(((x - 0.7) / 3)^2 + (y - 0.2)^2)", wake);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeMax = h;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
