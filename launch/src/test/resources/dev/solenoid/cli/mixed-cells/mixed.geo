// A box of 2 x 1 x 2 with every kind of cell: hexahedra and prisms below, pyramids and tetrahedra above.
// gmsh -3 mixed.geo
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {2, 1, 0}; Point(5) = {1, 1, 0}; Point(6) = {0, 1, 0};
For i In {1 : 6}
  Line(i) = {i, i % 6 + 1};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Transfinite Curve{:} = 3;
Transfinite Surface{1, 2};
Recombine Surface{1};
left[] = Extrude{0, 0, 1}{Surface{1}; Layers{1}; Recombine;};
right[] = Extrude{0, 0, 1}{Surface{2}; Layers{1}; Recombine;};
above[] = Extrude{0, 0, 1}{Surface{left[0], right[0]};};
Mesh.MeshSizeMin = 1;
e = 1e-3;
Physical Surface("floor", 3) = {1, 2};
Physical Surface("side", 7) = Surface In BoundingBox{-e, -e, -e, 3, e, 3};
Physical Volume("layer", 1) = {left[1], right[1]};
Physical Volume("core", 2) = {above[1], above[7]};
