// A quarter of a tube of radii 1 and 2 and length 1: hexahedra, prisms, or tetrahedra with pyramids.
DefineConstant[kind = 0];
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 3; Transfinite Curve{2, 4} = 5;
If (kind != 1)
  Transfinite Surface{1}; Recombine Surface{1};
EndIf
If (kind < 2)
  Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }
Else
  Extrude {0, 0, 1} { Surface{1}; }
EndIf
Mesh.MeshSizeMax = 0.5;
