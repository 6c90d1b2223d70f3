// The source of the wedge-*.msh files, which Gmsh 4.8.4 wrote with
//   gmsh -3 wedge.geo -format msh22|msh40|msh41 [-bin] [-part N [-part_split] [-part_ghosts]] [-order 3]
// Half a unit cube. The floor is in two groups, one of them unnamed; three sides are in none.
Point(1) = {0, 0, 0, 0.7};
Point(2) = {1, 0, 0, 0.7};
Point(3) = {0, 1, 0, 0.7};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 1};
Curve Loop(1) = {1, 2, 3};
Plane Surface(1) = {1};
swept[] = Extrude {0, 0, 1} { Surface{1}; };
Physical Surface("the floor", 1) = {1};
Physical Surface(2) = {1, swept[0]};
Physical Volume("fluid", 1) = {swept[1]};
Physical Volume("all", 3) = {swept[1]};
