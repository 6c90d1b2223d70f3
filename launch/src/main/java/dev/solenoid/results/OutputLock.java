package dev.solenoid.results;

import dev.solenoid.fault.InputException;
import dev.solenoid.files.Draft;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a second run out of an output folder. The system holds the lock for the process, so a file
 * that a killed run has left stops nobody.
 */
public final class OutputLock implements AutoCloseable {
  private static final String FILE_NAME = ".solenoid.lock";
  private static final int ATTEMPTS = 20;

  /**
   * This JVM's locks, by folder; also the monitor of all their state. A second run here must not
   * even open the file, since closing any channel of a file drops the process's lock on it.
   */
  private static final Map<Object, OutputLock> HELD = new HashMap<>();

  static {
    // After Ctrl-C, no run reaches its own close.
    Runtime.getRuntime().addShutdownHook(new Thread(OutputLock::closeAll));
  }

  private final List<FileChannel> channels = new ArrayList<>();
  private List<Path> madeFolders = List.of();
  private @Nullable Path ownFile;

  private enum Attempt {
    GO_ON,
    BUSY,
    AGAIN
  }

  /**
   * Makes the folder and locks it, or throws if another run has. Does nothing if the folder cannot
   * be written, which {@link OutputFolder#prepareRun} explains, or if its file system has no locks.
   *
   * @param environment tells whether the other run may be a copy that mpirun or srun has started
   */
  public void take(Path folder, Map<String, String> environment) {
    synchronized (HELD) {
      madeFolders =
          Stream.iterate(
                  folder.toAbsolutePath(),
                  path -> path != null && Files.notExists(path, LinkOption.NOFOLLOW_LINKS),
                  Path::getParent)
              .toList();
      Attempt outcome = Attempt.AGAIN;
      for (int i = 0; i < ATTEMPTS && outcome == Attempt.AGAIN; i++) {
        closeChannels();
        outcome = attempt(folder);
      }
      if (outcome == Attempt.BUSY) {
        madeFolders = List.of();
        closeChannels();
        throw new InputException(refusal(folder, environment));
      }
    }
  }

  private Attempt attempt(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Object key =
          Objects.requireNonNullElse(
              Files.readAttributes(folder, BasicFileAttributes.class).fileKey(),
              folder.toRealPath());
      if (HELD.containsKey(key)) {
        return Attempt.BUSY;
      }
      Path file = folder.resolve(FILE_NAME);
      Attempt outcome = lock(file);
      if (outcome == Attempt.GO_ON) {
        ownFile = file;
        HELD.put(key, this);
      }
      return outcome;
    } catch (NoSuchFileException removedByAnEndingRun) {
      return Attempt.AGAIN;
    } catch (IOException notWritable) {
      return Attempt.GO_ON;
    }
  }

  private Attempt lock(Path file) throws IOException {
    FileChannel channel = open(file);
    try {
      if (channel.tryLock() == null) {
        return Attempt.BUSY;
      }
    } catch (IOException noLocksHere) {
      return Attempt.GO_ON;
    }
    // The last holder may have removed the file since it was opened. Java refuses a second lock
    // exactly if the name still leads to the locked file. That channel has to stay open too.
    try {
      return open(file).tryLock() == null ? Attempt.BUSY : Attempt.AGAIN;
    } catch (OverlappingFileLockException sameFile) {
      return Attempt.GO_ON;
    }
  }

  private FileChannel open(Path file) throws IOException {
    FileChannel channel =
        FileChannel.open(
            file,
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            LinkOption.NOFOLLOW_LINKS);
    channels.add(channel);
    return channel;
  }

  /** Also removes the folders that were made for the lock, if they are empty. */
  @Override
  public void close() {
    synchronized (HELD) {
      // Once the lock is gone, the file may be the next run's.
      if (ownFile != null) {
        Draft.discard(ownFile);
        ownFile = null;
      }
      closeChannels();
      HELD.values().remove(this);
      madeFolders.stream().filter(Files::isDirectory).forEach(Draft::discard);
      madeFolders = List.of();
    }
  }

  private static void closeAll() {
    synchronized (HELD) {
      List.copyOf(HELD.values()).forEach(OutputLock::close);
    }
  }

  private void closeChannels() {
    for (FileChannel channel : channels) {
      try {
        channel.close();
      } catch (IOException ignored) {
        // Nothing was written, and the lock ends with the process at the latest.
      }
    }
    channels.clear();
  }

  private static String refusal(Path folder, Map<String, String> environment) {
    // Slurm gives a batch script or an interactive shell no step, or one of ten digits.
    boolean isTask =
        Stream.of("OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK", "PALS_RANKID")
                .anyMatch(environment::containsKey)
            || environment.getOrDefault("SLURM_STEP_ID", "").matches("[0-9]{1,9}");
    return "another run is writing to "
        + folder
        + ". Wait for it, or choose another folder with --out."
        + (isTask
            ? " The tasks of mpirun or srun need --launcher mpi to share one run; without a"
                + " launcher, each starts its own."
            : "");
  }
}
