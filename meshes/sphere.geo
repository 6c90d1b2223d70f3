// A quarter (y, z > 0) of the gap between concentric spheres of radii 1 and 2.
// gmsh -3 sphere.geo -setnumber n 8 -o sphere.msh
SetFactory("OpenCASCADE");
DefineConstant[n = 8]; // edges along a quarter of a great circle

Sphere(1) = {0, 0, 0, 2, 0, Pi / 2, Pi};
Sphere(2) = {0, 0, 0, 1, 0, Pi / 2, Pi};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

e = 1e-3;
inner() = Surface In BoundingBox{-1 - e, -e, -e, 1 + e, 1 + e, 1 + e};
planes() = Surface In BoundingBox{-3, -e, -e, 3, e, 3};
planes() += Surface In BoundingBox{-3, -e, -e, 3, 3, e};
outer() = Surface{:};
outer() -= {inner(), planes()};

Physical Surface("sphere") = inner();
Physical Surface("shell") = outer();
Physical Surface("symmetry") = planes();
Physical Volume("fluid") = {3};

// Cells grow with the radius, so that both spheres are resolved alike.
Field[1] = MathEval;
Field[1].F = Sprintf("%.9g * Sqrt(x^2 + y^2 + z^2)", 1.0001 * Pi / (2 * n));
Background Field = 1;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
