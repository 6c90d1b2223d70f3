package dev.solenoid.mpi;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where the library that fits this process's starter may be. */
final class LibrarySearch {
  /** The programs that an mpirun has as its tasks' parent, on its own host or on another. */
  private static final String STARTERS =
      "orterun|orted|prte|prterun|prted|hydra_pmi_proxy|mpispawn";

  /** Cray names its MPICH after a compiler and its version, as in libmpi_gnu_123.so.12. */
  private static final Pattern CRAY =
      Pattern.compile("libmpi_(gnu|cray|intel|nvidia|aocc|amd)[_0-9]*\\.so\\.12");

  /** Only 12, 40 and 80 tell the family. Either gives the version 0 to some builds. */
  private static final Pattern ANY_OTHER_VERSION =
      Pattern.compile("libmpi\\.so\\.(?!(12|40|80)$)[0-9]+");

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
    List<MpiFamily> families = families(environment);
    Stream<Path> named =
        Stream.concat(
            folders(environment, "LD_LIBRARY_PATH"),
            Stream.of("I_MPI_ROOT", "CRAY_MPICH_DIR")
                .flatMap(variable -> folders(environment, variable))
                .flatMap(LibrarySearch::under));
    Stream<Path> mpiruns =
        folders(environment, "PATH")
            .map(bin -> bin.resolve("mpirun"))
            .filter(Files::exists)
            .flatMap(LibrarySearch::withTarget);
    return Stream.of(
            starter.stream().flatMap(program -> beside(program, families)),
            named.flatMap(folder -> known(folder, families)),
            mpiruns.flatMap(program -> beside(program, families)),
            families.stream().flatMap(family -> family.fileNames().stream()))
        .flatMap(files -> files)
        .distinct()
        .toList();
  }

  private static List<MpiFamily> families(Map<String, String> environment) {
    // Under srun, MPICH is usually built for PMI-2, and Open MPI for PMIx. PALS comes with MPICH.
    return MpiFamily.ofStarter(environment)
        .map(List::of)
        .orElse(
            environment.containsKey("PMI_RANK") || environment.containsKey("PALS_RANKID")
                ? List.of(MpiFamily.MPICH, MpiFamily.OPEN_MPI)
                : List.of(MpiFamily.OPEN_MPI, MpiFamily.MPICH));
  }

  private static Stream<Path> folders(Map<String, String> environment, String variable) {
    return Stream.of(environment.getOrDefault(variable, "").split(File.pathSeparator))
        .filter(name -> !name.isEmpty())
        .map(name -> Path.of(name).toAbsolutePath());
  }

  private static Stream<Path> withTarget(Path link) {
    try {
      return Stream.of(link.toRealPath(), link);
    } catch (IOException e) {
      return Stream.of(link);
    }
  }

  /** What was installed with a starter fits it, unless it is plainly of the other family. */
  private static Stream<String> beside(Path program, List<MpiFamily> families) {
    Path prefix = Objects.requireNonNull(program.getParent()).resolve("..").normalize();
    return Stream.concat(
        under(prefix).flatMap(folder -> known(folder, families)),
        under(prefix).flatMap(folder -> existing(folder, matching(folder, ANY_OTHER_VERSION))));
  }

  private static Stream<String> known(Path folder, List<MpiFamily> families) {
    return existing(folder, families.stream().flatMap(family -> names(folder, family)));
  }

  private static Stream<String> names(Path folder, MpiFamily family) {
    return Stream.concat(
        family.fileNames().stream(),
        family == MpiFamily.MPICH ? matching(folder, CRAY) : Stream.empty());
  }

  private static Stream<String> matching(Path folder, Pattern pattern) {
    String[] names = Objects.requireNonNullElse(folder.toFile().list(), new String[0]);
    return Stream.of(names).filter(pattern.asMatchPredicate()).sorted();
  }

  private static Stream<String> existing(Path folder, Stream<String> names) {
    return names.map(folder::resolve).filter(Files::isRegularFile).map(Path::toString);
  }

  private static Stream<Path> under(Path prefix) {
    return LIBRARY_FOLDERS.stream().map(prefix::resolve);
  }
}
