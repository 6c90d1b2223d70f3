package dev.solenoid.mesh.io;

import dev.solenoid.mesh.Mesh;

/** The mesh of a file, and what had to be cut to get it. */
public record MeshFile(Mesh mesh, CutCells cut) {}
