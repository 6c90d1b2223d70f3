package dev.solenoid.mpi;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LibrarySearchTest {
  private Path root;

  @BeforeEach
  void resolveLinks(@TempDir Path temporary) throws IOException {
    root = temporary.toRealPath();
  }

  @Test
  void theStartersOwnLibraryComesFirstAndNoOtherFamilyIsTried() throws IOException {
    String own = touch("five/lib/libmpi.so.40");
    String other = touch("four/libmpi.so.40");
    touch("four/libmpi.so.12");
    assertEquals(
        List.of(own, other, "libmpi.so.40", "libmpi.so.80"),
        LibrarySearch.candidates(
            Map.of("OMPI_COMM_WORLD_RANK", "0", "LD_LIBRARY_PATH", root + "/four"),
            Optional.of(root.resolve("five/bin/prted"))));
  }

  @Test
  void underSrunTheLoadedModuleComesBeforeTheSystem() throws IOException {
    String module = touch("module/lib64/libmpi.so.12");
    touch("module/bin/mpirun");
    assertEquals(
        List.of(
            module,
            "libmpi.so.40",
            "libmpi.so.80",
            "libmpi.so.12",
            "libmpich.so.12",
            "libmpi.so.0"),
        LibrarySearch.candidates(
            Map.of("PMIX_RANK", "0", "PATH", ":" + root + "/module/bin"), Optional.empty()));
  }

  @Test
  void underPmi2MpichIsPreferred() {
    assertEquals(
        List.of("libmpi.so.12", "libmpich.so.12", "libmpi.so.0", "libmpi.so.40", "libmpi.so.80"),
        LibrarySearch.candidates(Map.of("PMI_RANK", "0"), Optional.empty()));
  }

  @ParameterizedTest
  @CsvSource({
    "MPI_LOCALNRANKS, libmpi.so.0",
    "MPI_LOCALNRANKS, libmpi_gnu_123.so.12",
    "MPI_LOCALNRANKS, libmpi.so.13",
    "OMPI_COMM_WORLD_RANK, libmpi.so.80",
    "OMPI_COMM_WORLD_RANK, libmpi.so.0",
    "OMPI_COMM_WORLD_RANK, libmpi.so.120"
  })
  void whateverLiesBesideTheStarterComesFirst(String variable, String name) throws IOException {
    String own = touch("own/lib/" + name);
    touch("other/libmpi.so.12");
    touch("other/libmpi.so.40");
    Map<String, String> environment = Map.of(variable, "1", "LD_LIBRARY_PATH", root + "/other");
    assertEquals(
        own,
        LibrarySearch.candidates(environment, Optional.of(root.resolve("own/bin/starter"))).get(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"libmpi_gnu.so.12", "libmpi_gnu_91.so.12", "libmpi_cray.so.12"})
  void craysModuleComesBeforeTheSystemsMpirun(String name) throws IOException {
    String cray = touch("cray/lib/" + name);
    touch("cray/lib/libmpi_gtl_cuda.so.0");
    touch("cray/lib/libmpifort_gnu.so.12");
    touch("usr/bin/mpirun");
    String openMpi = touch("usr/lib/libmpi.so.40");
    String mpich = touch("usr/lib/libmpich.so.12");
    Map<String, String> environment =
        Map.of("PALS_RANKID", "0", "CRAY_MPICH_DIR", root + "/cray", "PATH", root + "/usr/bin");
    assertEquals(
        List.of(cray, mpich, openMpi),
        LibrarySearch.candidates(environment, Optional.empty()).subList(0, 3));
  }

  @Test
  void aLinkToMpirunLeadsToItsLibrary() throws IOException {
    String own = touch("mvapich/lib/libmpi.so.0");
    touch("usr/lib/libmpich.so.12");
    Path bin = Files.createDirectories(root.resolve("usr/bin"));
    Files.createSymbolicLink(bin.resolve("mpirun"), Path.of(touch("mvapich/bin/mpiexec.hydra")));
    assertEquals(
        own, LibrarySearch.candidates(Map.of("PATH", bin.toString()), Optional.empty()).get(0));
  }

  private String touch(String name) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.createFile(root.resolve(name)).toString();
  }
}
