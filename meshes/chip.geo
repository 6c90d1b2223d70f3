// The fluid of a chip, in millimetres: a channel 0.1 deep, and a side channel to a round port.
// chip.step is made from this with: gmsh chip.geo -0 -o chip.step
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 6, 0.5, 0.1};
Box(2) = {2.8, 0, 0, 0.4, 2, 0.1};
Cylinder(3) = {3, 2, 0, 0, 0, 0.6, 0.4};
BooleanUnion{Volume{1}; Delete;}{Volume{2, 3}; Delete;}
