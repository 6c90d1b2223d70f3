package dev.solenoid.cad;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Jacobians;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.GmshWriter;
import dev.solenoid.mesh.io.MeshReader;
import dev.solenoid.mesh.io.Remark;
import dev.solenoid.mesh.io.SurfaceFile;
import dev.solenoid.surface.ClosedSurface;
import dev.solenoid.surface.Remeshed;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Meshes what an STL or .vtp file encloses: Gmsh fills the remeshed surface with tetrahedra. */
record SurfaceMesher(Drawing drawing) implements Mesher {
  /** A pressure drop changes by about twice the volume's relative error. */
  private static final double NOTED_ERROR = 1e-3;

  /** A facet takes several times a cell's share of the heap while it is made. */
  private static final int CELLS_PER_FACET = 4;

  /** Flat facets can cut through a narrow, curved gap. The default size is then halved. */
  private static final int MOST_TRIES = 3;

  private static final String CROSSING =
      "(?s).*(PLC Error|Invalid boundary mesh|recover|has not kept).*";

  @Override
  public Set<Path> files() {
    return Set.of(drawing.path());
  }

  @Override
  public String settings() {
    return "surface " + drawing.groupArray();
  }

  @Override
  public Path run(Gmsh gmsh) throws IOException {
    SurfaceFile surface = MeshReader.readSurface(drawing.path(), drawing.groupArray());
    ClosedSurface closed = blamingTheFile(() -> new ClosedSurface(surface));
    double volume = closed.volume();
    double size = new CellSize(3, volume, closed.area()).chosenFor(drawing);
    for (int tries = 1; ; tries++) {
      Remeshed remeshed = remesh(tries == 1 ? closed : new ClosedSurface(surface), size);
      Path input = Files.writeString(gmsh.file("surface.msh"), remeshed.toGmsh());
      try {
        Mesh filled =
            gmsh.read(
                    gmsh.meshWithoutSlivers(
                        input,
                        remeshed.volumes() + "Mesh.MeshSizeMax = " + size + ";\n",
                        List.of()))
                .mesh();
        return save(blamingTheFile(() -> remeshed.finish(filled)), volume, gmsh.file("curved.msh"));
      } catch (InputException e) {
        if (!String.valueOf(e.getMessage()).matches(CROSSING)) {
          throw e;
        }
        if (tries == MOST_TRIES || drawing.size() > 0) {
          throw new InputException(
              e.getMessage()
                  + "\nIf the surface crosses itself, mend it in a program such as MeshLab. If it only has a narrow gap, set a mesh_size below "
                  + Wording.number(size)
                  + ".",
              e);
        }
        size /= 2;
      }
    }
  }

  private Remeshed remesh(ClosedSurface closed, double size) {
    return blamingTheFile(() -> closed.remesh(size, CellSize.cellsThatFit() / CELLS_PER_FACET));
  }

  private static Path save(Mesh mesh, double volume, Path made) throws IOException {
    boolean isLoose = Math.abs(Jacobians.curvedMeasure(mesh) / volume - 1) > NOTED_ERROR;
    try (Writer out = Files.newBufferedWriter(made)) {
      GmshWriter.write(mesh, 1, Set.of(), isLoose ? Set.of(Remark.LOOSE) : Set.of(), out);
    }
    return made;
  }

  private <T> T blamingTheFile(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw new InputException(drawing.path() + ": " + e.getMessage(), e);
    }
  }
}
