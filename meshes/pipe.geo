// A short pipe of radius 1 along x.
// gmsh -3 -order 3 pipe.geo
SetFactory("OpenCASCADE");
DefineConstant[h = 0.7]; // the size of the cells
Cylinder(1) = {0, 0, 0, 0.6, 0, 0, 1};
Physical Surface("wall") = {1};
Physical Surface("outlet") = {2};
Physical Surface("inlet") = {3};
Physical Volume("fluid") = {1};
Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
