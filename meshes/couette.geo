// The gap between circles of radii 1 and 2.
// gmsh -2 couette.geo
SetFactory("OpenCASCADE");
DefineConstant[n = 64]; // edges round the inner circle
Circle(1) = {0, 0, 0, 1};
Circle(2) = {0, 0, 0, 2};
Curve Loop(1) = {2};
Curve Loop(2) = {1};
Plane Surface(1) = {1, 2};
Transfinite Curve{1} = n + 1;
Transfinite Curve{2} = 2 * n + 1;
Physical Curve("inner") = {1};
Physical Curve("outer") = {2};
Physical Surface("fluid") = {1};
Mesh.MeshSizeMax = 2 * Pi / n;
