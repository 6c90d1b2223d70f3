package dev.solenoid.mpi;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The libraries that share a binary interface. */
enum MpiFamily {
  OPEN_MPI("Open MPI"),
  MPICH("MPICH, MVAPICH or Intel MPI");

  final String title;

  MpiFamily(String title) {
    this.title = title;
  }

  /** The names that the system's loader may know. The last of MPICH's is that of MVAPICH 4. */
  List<String> fileNames() {
    return this == OPEN_MPI
        ? List.of("libmpi.so.40", "libmpi.so.80")
        : List.of("libmpi.so.12", "libmpich.so.12", "libmpi.so.0");
  }

  /** The family whose own mpirun has started this process. Slurm can start either. */
  static Optional<MpiFamily> ofStarter(Map<String, String> environment) {
    if (environment.containsKey("OMPI_COMM_WORLD_RANK")) {
      return Optional.of(OPEN_MPI);
    }
    return environment.containsKey("MPI_LOCALNRANKS") ? Optional.of(MPICH) : Optional.empty();
  }
}
