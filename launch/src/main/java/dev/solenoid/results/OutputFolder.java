package dev.solenoid.results;

import dev.solenoid.fault.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;

/** The folder of a run's results. Each file appears whole or not at all. */
public record OutputFolder(Path path) {
  private static final int TRIAL_BYTES = 4096;

  /** Makes the folder and tries it out, so that no solve is wasted. Leaves its files alone. */
  public void prepare(String fileName) {
    if (Files.isDirectory(path.resolve(fileName))) {
      throw new InputException(refusal(fileName + " is a folder"));
    }
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      try (Draft draft = new Draft(path, fileName)) {
        draft.fill(new byte[TRIAL_BYTES]);
      }
    } catch (IOException e) {
      throw new InputException(refusal(reason(e)), e);
    }
  }

  /** Writes or replaces a file in one step, and returns its path. */
  public Path write(String fileName, byte[] content) {
    Path target = path.resolve(fileName);
    try (Draft draft = new Draft(path, fileName)) {
      draft.fill(content);
      return Files.move(draft.file, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + target + ": " + reason(e) + ".", e);
    }
  }

  private String refusal(String reason) {
    return "cannot write results to "
        + path
        + ": "
        + reason
        + ". Choose another folder with --out.";
  }

  private static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "no permission";
    }
    if (e instanceof FileAlreadyExistsException exists) {
      return exists.getFile() + " is not a folder";
    }
    if (e instanceof FileSystemException system) {
      return system.getReason() != null ? system.getReason() : "cannot create " + system.getFile();
    }
    return String.valueOf(e.getMessage());
  }

  /** A hidden file that is removed unless it has been moved. */
  private static final class Draft implements AutoCloseable {
    private final Path file;

    // Files.createTempFile would make the results unreadable to the user's group.
    Draft(Path folder, String fileName) {
      file =
          folder.resolve(
              "." + fileName + "." + Long.toHexString(ThreadLocalRandom.current().nextLong()));
    }

    void fill(byte[] content) throws IOException {
      try (FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        ByteBuffer buffer = ByteBuffer.wrap(content);
        while (buffer.hasRemaining()) {
          channel.write(buffer);
        }
        channel.force(false);
      }
    }

    @Override
    public void close() throws IOException {
      Files.deleteIfExists(file);
    }
  }
}
