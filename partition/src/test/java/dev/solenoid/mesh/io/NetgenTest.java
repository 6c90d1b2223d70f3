package dev.solenoid.mesh.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.parallel.ThreadRanks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Netgen's records across lines, and its placeholder name. */
class NetgenTest {
  private static final Path FIXTURES = Path.of("src/test/resources/dev/solenoid/mesh/io");

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"square.vol", "corner.vol"})
  void lineBreaksAmongNumbersMeanNothing(String fixture) throws IOException {
    String text = Files.readString(FIXTURES.resolve(fixture)).replaceAll("(?m)^#.*\n", "");
    Mesh usual = read(text);
    int names = text.indexOf(fixture.equals("square.vol") ? "materials" : "bcnames");
    for (String space : List.of(" ", "\n", "\r\n\r\n")) {
      Mesh mesh = read(text.substring(0, names).replaceAll("\\s+", space) + text.substring(names));
      assertArrayEquals(usual.coordinates(), mesh.coordinates());
      assertArrayEquals(usual.cells(), mesh.cells());
      assertEquals(usual.boundaryNames(), mesh.boundaryNames());
      for (String name : usual.boundaryNames()) {
        assertArrayEquals(usual.boundaryFacets(name), mesh.boundaryFacets(name));
      }
    }
  }

  @Test
  void onlyThePlaceholderKeepsItsNumbersApart() throws IOException {
    String text = Files.readString(FIXTURES.resolve("square.vol"));
    assertEquals(2, read(text).boundaryFacets("3").length);

    Mesh whole = read(text.replaceAll("side wall|oil|water", "default"));
    assertEquals(List.of("default", "outlet", "4"), whole.boundaryNames());
    ThreadRanks.run(
        3,
        ranks -> {
          DistributedMesh mesh = Distributor.distribute(ranks, ranks.rank() == 0 ? whole : null, 1);
          assertEquals(whole.boundaryNames(), mesh.boundaryNames());
          assertEquals(2, ranks.sum((long) mesh.boundaryFacets("3").length));
          assertEquals(4, ranks.sum((long) mesh.boundaryFacets("default").length));
          assertEquals(Optional.of("3"), mesh.boundaryLabel("3"));
          assertEquals(Optional.of("outlet"), mesh.boundaryLabel("2"));
          assertEquals(List.of("default"), mesh.cellGroupNames());
          assertEquals(4, ranks.sum((long) mesh.groupCells("2").length));
          assertEquals(8, ranks.sum((long) mesh.groupCells("default").length));
          return 0;
        });
  }

  private Mesh read(String text) throws IOException {
    return MeshReader.read(Files.writeString(directory.resolve("mesh.vol"), text));
  }
}
