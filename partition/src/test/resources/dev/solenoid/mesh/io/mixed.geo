// The source of mixed.msh and mixed.su2, which Gmsh 4.8.4 wrote (gmsh -3 mixed.geo -format msh22|su2),
// and of mixed-fluent.msh, which OpenFOAM wrote from mixed.msh (gmshToFoam, then foamMeshToFluent).
// A 3 by 1 by 1 duct of hexahedra, then pyramids and tetrahedra, then prisms.
Point(1) = {0, 0, 0, 2};
edge[] = Extrude {0, 1, 0} { Point{1}; Layers{2}; };
end[] = Extrude {0, 0, 1} { Curve{edge[1]}; Layers{1}; Recombine; };
bricks[] = Extrude {1, 0, 0} { Surface{end[1]}; Layers{2}; Recombine; };
free[] = Extrude {1, 0, 0} { Surface{bricks[0]}; };
prisms[] = Extrude {1, 0, 0} { Surface{free[0]}; Layers{1}; Recombine; };
Physical Surface("inlet") = {end[1]};
Physical Surface("outlet") = {prisms[0]};
Physical Surface("wall") = {bricks[{2:5}], free[{2:5}], prisms[{2:5}]};
Physical Volume("fluid") = {bricks[1], free[1], prisms[1]};
