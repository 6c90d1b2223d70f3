package dev.solenoid.model;

import dev.solenoid.cad.Drawing;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.files.Digest;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.SourceMesh;
import dev.solenoid.mesh.io.MeshReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a statement gets its mesh. */
public sealed interface MeshSource {
  String BACKSLASH_HINT = " Write / in paths: a backslash in double quotes starts an escape.";

  /** Reads or builds the whole mesh. */
  SourceMesh load();

  /** No fewer than the cells of any usual mesh from this source, without reading it. */
  default double mostCells() {
    return Double.POSITIVE_INFINITY;
  }

  /** Changes with the content of its files, if it has any. */
  default Optional<String> digest() {
    return Optional.empty();
  }

  private static void requireFile(Path path, Origin origin) {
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
  }

  /** A mesh file, and perhaps the name of its cell array that holds the groups. */
  record File(Path path, @Nullable String groupArray, Origin origin) implements MeshSource {
    @Override
    public SourceMesh load() {
      requireFile(path, origin);
      return MeshReader.read(path, groupArray).source();
    }

    @Override
    public Optional<String> digest() {
      return Optional.of(Digest.ofMesh(path));
    }

    /** A gzipped tetrahedron takes about 18 bytes. */
    @Override
    public double mostCells() {
      return Files.isRegularFile(path) ? path.toFile().length() / 12.0 : Double.POSITIVE_INFINITY;
    }
  }

  /** A geometry, and the folder that keeps its meshes, if any does. */
  record Drawn(Drawing drawing, @Nullable Path store, Origin origin) implements MeshSource {
    @Override
    public SourceMesh load() {
      requireFile(drawing.path(), origin);
      return drawing.mesh(store).source();
    }

    @Override
    public Optional<String> digest() {
      return Optional.of(drawing.digestOfFiles());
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
    public double mostCells() {
      return Arrays.stream(counts)
          .asDoubleStream()
          .reduce(counts.length == 2 ? 2 : 6, (a, b) -> a * b);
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
