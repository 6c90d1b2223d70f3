package dev.solenoid.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * A mesh as it was read or built. Its quadrilateral sides have been cut without knowing which are
 * periodic partners, so it may have to be cut again.
 *
 * @param cutAlike gives the same mesh with diagonals that some translations take onto each other
 */
public record SourceMesh(Mesh mesh, Function<List<double[]>, Mesh> cutAlike) {
  /** One that had no diagonal to choose. */
  public static SourceMesh of(Mesh mesh) {
    return new SourceMesh(mesh, translations -> mesh);
  }

  public SourceMesh scaled(double factor) {
    return new SourceMesh(
        mesh.scaled(factor),
        translations ->
            cutAlike
                .apply(
                    translations.stream()
                        .map(step -> Arrays.stream(step).map(x -> x / factor).toArray())
                        .toList())
                .scaled(factor));
  }
}
