package dev.solenoid.launcher;

import dev.solenoid.fault.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;

/** The hidden file through which the first task tells the others where it listens. */
final class MeetingFile implements AutoCloseable {
  private final Path folder;
  private final Path file;

  MeetingFile(Path folder, Task task) {
    this.folder = folder;
    file = folder.resolve(".tasks-" + task.key());
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException e) {
      throw new InputException(refusal(), e);
    }
    if (!Files.isWritable(folder)) {
      throw new InputException(refusal());
    }
  }

  /** The file appears whole, and only its owner can read it, because it holds the run's token. */
  void write(List<String> lines) throws IOException {
    Path draft = Files.createTempFile(folder, ".tasks", "");
    try {
      Files.write(draft, lines);
      file.toFile().deleteOnExit();
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** The lines, or none if the file is not there yet. */
  List<String> read() throws IOException {
    // An NFS client may remember that a name was missing, but checks a listing afresh.
    try (Stream<Path> listing = Files.list(folder)) {
      return listing.anyMatch(file::equals) ? Files.readAllLines(file) : List.of();
    } catch (NoSuchFileException removed) {
      return List.of();
    }
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
  }

  private String refusal() {
    return "cannot write results to " + folder + ". Choose another folder with --out.";
  }
}
