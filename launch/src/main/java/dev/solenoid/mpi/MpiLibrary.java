package dev.solenoid.mpi;

import com.sun.jna.Function;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The MPI library of this JVM: loaded and bound, but not yet started. Nothing is collective. */
public final class MpiLibrary {
  /** What to do about a library that does not fit. */
  public static final String REMEDY =
      "Load the module of the MPI that starts the tasks, or set SOLENOID_MPI_LIBRARY to its libmpi.so.";

  /** What to do if the tasks of srun do not find each other. */
  public static final String SRUN_REMEDY =
      "srun needs --mpi=pmix for Open MPI, and --mpi=pmi2 for MPICH or Intel MPI.";

  private static final String VARIABLE = "SOLENOID_MPI_LIBRARY";

  /** Open MPI's plug-ins look for its symbols among the global ones. */
  private static final int RTLD_LAZY_GLOBAL = 0x101;

  /** These keep UCX, PSM and PSM2 from taking the signals by which the JVM checks for null. */
  private static final Map<String, String> LEAVE_SIGNALS =
      Map.of(
          "UCX_ERROR_SIGNALS", "",
          "UCX_DEBUG_SIGNO", "0",
          "IPATH_NO_BACKTRACE", "1",
          "HFI_NO_BACKTRACE", "1");

  /** While MVAPICH binds a task to a core, its ch3 builds allow only one thread. */
  private static final Map<String, String> ALLOW_THREADS =
      Map.of("MV2_ENABLE_AFFINITY", "0", "MVP_ENABLE_AFFINITY", "0");

  final MpiConstants constants;
  private final String file;
  // JNA unloads a library that nothing refers to.
  private final NativeLibrary loaded;

  private MpiLibrary(String file, NativeLibrary loaded, MpiConstants constants) {
    this.file = file;
    this.loaded = loaded;
    this.constants = constants;
  }

  /** Loads the library that the user has named, or else the one that fits the starter. */
  public static MpiLibrary load() {
    Map<String, String> environment = System.getenv();
    try {
      prepareProcess();
      MpiLibrary library = open(environment);
      library.checkStarter(environment);
      Native.register(MpiCalls.class, library.loaded);
      return library;
    } catch (LinkageError e) {
      throw new MpiException("cannot call MPI from Java: " + reason(e));
    }
  }

  /** The library's name, version and file. */
  public String description() {
    byte[] text = new byte[MpiCalls.TEXT_BYTES];
    MpiCalls.check(MpiCalls.getLibraryVersion(text, new int[1]));
    String version = Native.toString(text).split("[,\n]", -1)[0];
    return version.replaceAll("(Version\\s*:)?\\s+", " ").replaceAll(" +", " ").strip()
        + (" (" + file + ")");
  }

  /** Refuses what would end in the library's own complaints, from every task. */
  private void checkStarter(Map<String, String> environment) {
    Optional<MpiFamily> starter = MpiFamily.ofStarter(environment);
    if (starter.isPresent() && starter.get() != constants.family()) {
      throw new MpiException(
          (file + " is a library of " + constants.family().title)
              + (", but the mpirun of " + starter.get().title + " has started the tasks. ")
              + REMEDY);
    }
    boolean bareSrun =
        starter.isEmpty()
            && !environment.getOrDefault("SLURM_STEP_NUM_TASKS", "1").equals("1")
            && !environment.containsKey("PMIX_RANK")
            && !environment.containsKey("PMI_RANK");
    if (bareSrun && constants.family() == MpiFamily.OPEN_MPI) {
      throw new MpiException(
          "srun has given " + file + " no way to find the other tasks. " + SRUN_REMEDY);
    }
  }

  private static void prepareProcess() {
    // Otherwise JNA starts ldconfig, to list folders that the system's loader searches anyway.
    System.getProperties().putIfAbsent("jna.platform.library.path", "");
    if (Native.POINTER_SIZE != Long.BYTES) {
      throw new MpiException("--launcher mpi needs a 64-bit Java.");
    }
    Function setenv = NativeLibrary.getProcess().getFunction("setenv");
    for (Map<String, String> settings : List.of(LEAVE_SIGNALS, ALLOW_THREADS)) {
      settings.forEach((name, value) -> setenv.invokeInt(new Object[] {name, value, 1}));
    }
  }

  private static MpiLibrary open(Map<String, String> environment) {
    String named = environment.getOrDefault(VARIABLE, "");
    List<String> candidates =
        named.isEmpty()
            ? LibrarySearch.candidates(environment, LibrarySearch.starter())
            : List.of(named.contains("/") ? new File(named).getAbsolutePath() : named);
    for (String file : candidates) {
      try {
        return open(file);
      } catch (UnsatisfiedLinkError e) {
        // To go on past the right file would load a wrong one.
        if (!named.isEmpty() || file.contains("/")) {
          throw new MpiException(
              "cannot load the MPI library " + file + " (" + reason(e) + "). " + REMEDY);
        }
      }
    }
    throw new MpiException(
        "no MPI library was found; tried " + String.join(", ", candidates) + ". " + REMEDY);
  }

  private static MpiLibrary open(String file) {
    NativeLibrary loaded =
        NativeLibrary.getInstance(
            file,
            Map.of(
                Library.OPTION_OPEN_FLAGS,
                RTLD_LAZY_GLOBAL,
                Library.OPTION_FUNCTION_MAPPER,
                MpiCalls.NAMES));
    MpiConstants constants =
        MpiConstants.of(loaded)
            .orElseThrow(
                () ->
                    new MpiException(
                        file + " has the interface of neither Open MPI nor MPICH. " + REMEDY));
    return new MpiLibrary(file, loaded, constants);
  }

  /** JNA puts a heading above the loader's own words, and its further attempts below. */
  private static String reason(LinkageError e) {
    List<String> lines = String.valueOf(e.getMessage()).lines().limit(2).toList();
    return lines.isEmpty() ? e.toString() : lines.get(lines.size() - 1);
  }
}
