package dev.solenoid.model;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.SourceMesh;
import dev.solenoid.mesh.io.MeshReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Where a statement gets its mesh. */
public sealed interface MeshSource {
  String BACKSLASH_HINT = " Write / in paths: a backslash in double quotes starts an escape.";

  /** Reads or builds the whole mesh. */
  SourceMesh load();

  /** A mesh file, and perhaps the name of its cell array that holds the groups. */
  record File(Path path, @Nullable String groupArray, Origin origin) implements MeshSource {
    @Override
    public SourceMesh load() {
      if (!Files.exists(path)) {
        String remedy =
            origin.source().equals("--mesh") ? "" : " The path is relative to the case file.";
        String hint = path.toString().matches("(?s).*[\\\\\\p{Cc}].*") ? BACKSLASH_HINT : "";
        throw new InputException(
            origin
                + ": mesh: there is no file "
                + Wording.printable(path.toString())
                + "."
                + remedy
                + hint);
      }
      return MeshReader.read(path, groupArray).source();
    }
  }

  /** One that is in memory already. */
  record Given(SourceMesh source) implements MeshSource {
    @Override
    public SourceMesh load() {
      return source;
    }
  }

  /** A box cut into simplices. */
  record Box(int[] counts, double[] size) implements MeshSource {
    @Override
    public SourceMesh load() {
      return SourceMesh.of(BoxMesh.of(counts, size));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Box box
          && Arrays.equals(counts, box.counts)
          && Arrays.equals(size, box.size);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(counts);
    }
  }
}
