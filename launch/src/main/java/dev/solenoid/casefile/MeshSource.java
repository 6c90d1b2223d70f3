package dev.solenoid.casefile;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where a case gets its mesh. */
public sealed interface MeshSource {
  /** Reads or builds the whole mesh. */
  Mesh load();

  /** A mesh file. */
  record File(Path path, Origin origin) implements MeshSource {
    @Override
    public Mesh load() {
      if (!Files.exists(path)) {
        String remedy =
            origin.source().equals("--mesh") ? "" : " The path is relative to the case file.";
        throw new InputException(origin + ": mesh: there is no file " + path + "." + remedy);
      }
      return MeshReader.read(path);
    }
  }

  /** A box cut into simplices. */
  record Box(int[] counts, double[] size) implements MeshSource {
    @Override
    public Mesh load() {
      return BoxMesh.of(counts, size);
    }
  }
}
