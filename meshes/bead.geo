// A bead of radius 1 at the centre of a spherical shell of radius 2.
// gmsh -3 -order 3 bead.geo
SetFactory("OpenCASCADE");
DefineConstant[h = 0.6];   // the size of the cells on the bead
DefineConstant[width = 1]; // below 1, the bead is a spheroid with its long axis along x
DefineConstant[tilt = 0];  // turns it about z, in radians
Sphere(1) = {0, 0, 0, 2};
Sphere(2) = {0, 0, 0, 1};
If (width != 1)
  Rotate {{0, 1, 0}, {0, 0, 0}, Pi / 2} {Volume{2};}
  Dilate {{0, 0, 0}, {1, width, width}} {Volume{2};}
EndIf
Rotate {{0, 0, 1}, {0, 0, 0}, tilt} {Volume{2};}
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

bead() = Surface In BoundingBox{-1.9, -1.9, -1.9, 1.9, 1.9, 1.9};
shell() = Surface{:};
shell() -= bead();
Physical Surface("bead") = bead();
Physical Surface("shell") = shell();
Physical Volume("fluid") = {3};

Field[1] = MathEval;
Field[1].F = Sprintf("%.9g * Sqrt(x^2 + y^2 + z^2)", h);
Background Field = 1;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
