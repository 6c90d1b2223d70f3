package dev.solenoid.mpi;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Where the library that fits this process's starter may be. */
final class LibrarySearch {
  /** The programs that an mpirun has as its tasks' parent, on its own host or on another. */
  private static final String STARTERS = "orterun|orted|prte|prterun|prted|hydra_pmi_proxy";

  private static final List<String> LIBRARY_FOLDERS =
      List.of(
          "lib",
          "lib64",
          "lib/release",
          "lib/" + System.getProperty("os.arch").replace("amd64", "x86_64") + "-linux-gnu");

  private LibrarySearch() {}

  /** The nearest such program among this process's ancestors. */
  static Optional<Path> starter() {
    return Stream.iterate(
            ProcessHandle.current().parent(), Optional::isPresent, at -> at.orElseThrow().parent())
        .flatMap(ancestor -> ancestor.orElseThrow().info().command().stream())
        .map(Path::of)
        .filter(program -> String.valueOf(program.getFileName()).matches(STARTERS))
        .findFirst();
  }

  /** Existing files, the likeliest first, and then bare names for the system's loader. */
  static List<String> candidates(Map<String, String> environment, Optional<Path> starter) {
    List<String> names =
        families(environment).stream().flatMap(family -> family.fileNames().stream()).toList();
    Stream<Path> mpiruns =
        folders(environment, "PATH").map(bin -> bin.resolve("mpirun")).filter(Files::exists);
    Stream<String> files =
        Stream.of(
                starter.stream().flatMap(LibrarySearch::beside),
                folders(environment, "LD_LIBRARY_PATH"),
                folders(environment, "I_MPI_ROOT").flatMap(LibrarySearch::under),
                mpiruns.flatMap(LibrarySearch::beside))
            .flatMap(folders -> folders)
            .flatMap(folder -> names.stream().map(folder::resolve))
            .filter(Files::isRegularFile)
            .map(Path::toString);
    return Stream.concat(files, names.stream()).distinct().toList();
  }

  private static List<MpiFamily> families(Map<String, String> environment) {
    // Under srun, MPICH is usually built for PMI-2, and Open MPI for PMIx.
    return MpiFamily.ofStarter(environment)
        .map(List::of)
        .orElse(
            environment.containsKey("PMI_RANK")
                ? List.of(MpiFamily.MPICH, MpiFamily.OPEN_MPI)
                : List.of(MpiFamily.OPEN_MPI, MpiFamily.MPICH));
  }

  private static Stream<Path> folders(Map<String, String> environment, String variable) {
    return Stream.of(environment.getOrDefault(variable, "").split(File.pathSeparator))
        .filter(name -> !name.isEmpty())
        .map(name -> Path.of(name).toAbsolutePath());
  }

  private static Stream<Path> beside(Path program) {
    return under(Objects.requireNonNull(program.getParent()).resolve("..").normalize());
  }

  private static Stream<Path> under(Path prefix) {
    return LIBRARY_FOLDERS.stream().map(prefix::resolve);
  }
}
