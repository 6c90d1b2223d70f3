package dev.solenoid.mpi;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibrarySearchTest {
  @TempDir Path root;

  @Test
  void theStartersOwnLibraryComesFirstAndNoOtherFamilyIsTried() throws IOException {
    String own = touch("five/lib/libmpi.so.40");
    String other = touch("four/libmpi.so.40");
    touch("four/libmpi.so.12");
    assertEquals(
        List.of(own, other, "libmpi.so.40"),
        LibrarySearch.candidates(
            Map.of("OMPI_COMM_WORLD_RANK", "0", "LD_LIBRARY_PATH", root + "/four"),
            Optional.of(root.resolve("five/bin/prted"))));
  }

  @Test
  void underSrunTheLoadedModuleComesBeforeTheSystem() throws IOException {
    String module = touch("module/lib64/libmpi.so.12");
    touch("module/bin/mpirun");
    assertEquals(
        List.of(module, "libmpi.so.40", "libmpi.so.12", "libmpich.so.12"),
        LibrarySearch.candidates(
            Map.of("PMIX_RANK", "0", "PATH", ":" + root + "/module/bin"), Optional.empty()));
  }

  @Test
  void underPmi2MpichIsPreferred() {
    assertEquals(
        List.of("libmpi.so.12", "libmpich.so.12", "libmpi.so.40"),
        LibrarySearch.candidates(Map.of("PMI_RANK", "0"), Optional.empty()));
  }

  private String touch(String name) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.createFile(root.resolve(name)).toString();
  }
}
