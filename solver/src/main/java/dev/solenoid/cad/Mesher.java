package dev.solenoid.cad;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;

/** How one kind of geometry becomes a mesh. */
interface Mesher {
  /** All that is read. */
  Set<Path> files();

  /** All else that the mesh depends on, apart from the cells' size. */
  String settings();

  /** Returns the mesh's file, which lies in Gmsh's folder. */
  Path run(Gmsh gmsh) throws IOException;
}
