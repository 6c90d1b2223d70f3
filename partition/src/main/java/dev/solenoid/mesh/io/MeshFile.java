package dev.solenoid.mesh.io;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.SourceMesh;

/** The mesh of a file, and what had to be cut to get it. */
public record MeshFile(SourceMesh source, CutCells cut) {
  public Mesh mesh() {
    return source.mesh();
  }
}
