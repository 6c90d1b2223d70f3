// The channel below its cylinder's axis and up to its plane of symmetry, in layers along that axis.
// launch/src/test/python/mirror.py adds the upper part.
DefineConstant[h = 0.22, near = 0.014, wake = 0.045];
Point(1) = {0, 0, 0}; Point(2) = {2.5, 0, 0}; Point(3) = {2.5, 0.2, 0}; Point(4) = {0.55, 0.2, 0};
Point(5) = {0.5, 0.15, 0}; Point(6) = {0.45, 0.2, 0}; Point(7) = {0, 0.2, 0}; Point(8) = {0.5, 0.2, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Circle(4) = {4, 8, 5}; Circle(5) = {5, 8, 6};
Line(6) = {6, 7}; Line(7) = {7, 1};
Curve Loop(1) = {1 : 7};
Plane Surface(1) = {1};
made[] = Extrude {0, 0, 0.205} {Surface{1}; Layers{{1, 1, 1, 1}, {0.08, 0.25, 0.55, 1}};};
Physical Surface("wall") = {1, made[2]};
Physical Surface("outlet") = {made[3]};
Physical Surface("cylinder") = {made[5], made[6]};
Physical Surface("inlet") = {made[8]};
Physical Surface("symmetry") = {made[0]};
Physical Volume("fluid") = {made[1]};

Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.55 * (Sqrt((x - 0.5)^2 + (y - 0.2)^2) - 0.05)", near);
Field[2] = MathEval;
Field[2].F = Sprintf("%g + 0.3 * Sqrt(((x - 0.65) / 2)^2 + (y - 0.2)^2)", wake);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeMax = h;
Mesh.MeshSizeExtendFromBoundary = 0;
