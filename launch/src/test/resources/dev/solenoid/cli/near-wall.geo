// A sphere of radius 1 whose centre is at some height above the plane z = 0, under a far dome.
SetFactory("OpenCASCADE");
DefineConstant[height = 1.5];
Sphere(1) = {0, 0, 0, 200, 0, Pi / 2};
Sphere(2) = {0, 0, height, 1};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Physical Surface("bead") = Surface In BoundingBox{-2, -2, 0.01, 2, 2, height + 2};
Physical Volume("fluid") = {3};
Field[1] = MathEval;
Field[1].F = Sprintf("0.35 * Sqrt(x^2 + y^2 + (z - %.9g)^2)", height);
Background Field = 1;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
