// A round post in a channel, for post.toml. The case's constants set the radius.
SetFactory("OpenCASCADE");
DefineConstant[radius = 0.2];
Rectangle(1) = {0, 0, 0, 4, 1};
Disk(2) = {2, 0.5, 0, radius};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
e = 1e-4;
Physical Curve("inlet") = Curve In BoundingBox{-e, -1, -1, e, 2, 1};
Physical Curve("outlet") = Curve In BoundingBox{4 - e, -1, -1, 5, 2, 1};
Physical Curve("wall") = {Curve In BoundingBox{-1, -e, -1, 5, e, 1}, Curve In BoundingBox{-1, 1 - e, -1, 5, 2, 1}};
Physical Curve("post") = Curve In BoundingBox{1, e, -1, 3, 1 - e, 1};
Physical Surface("fluid") = {3};
Mesh.MeshSizeFromCurvature = 16;
