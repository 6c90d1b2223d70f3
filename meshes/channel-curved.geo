// The channel, with curved cells that grow away from the cylinder.
// gmsh -3 -order 4 channel-curved.geo
// The coarse mesh has -order 3 -setnumber h 0.3 -setnumber near 0.05.
DefineConstant[h = 0.2, near = 0.04, growth = 0.45];
Include "channel.geo";
Mesh.MeshSizeFromCurvature = 0;
Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g * (Sqrt((x - 0.5)^2 + (y - 0.2)^2) - 0.05)", near, growth);
Background Field = 1;
