package dev.solenoid.files;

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
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A hidden file that takes its target's place in one step, or else is removed on closing. */
public final class Draft implements AutoCloseable {
  private final Path target;
  private final Path file;

  /** Writes a file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(FileChannel file) throws IOException;
  }

  // Files.createTempFile would make the results unreadable to the user's group.
  public Draft(Path target) {
    this.target = target;
    String suffix = Long.toHexString(ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE);
    file = target.resolveSibling("." + target.getFileName() + "." + suffix);
  }

  /** Writes the draft through to the disk. */
  public void fill(byte[] content) {
    fill(channel -> put(channel, ByteBuffer.wrap(content)));
  }

  /** The same for content that is made as it is written. */
  public void fill(Content content) {
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      content.writeTo(channel);
      channel.force(false);
    } catch (IOException e) {
      throw failure(target, e);
    }
  }

  /** Replaces the target, and returns its path. */
  public Path publish() {
    try {
      return Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure(target, e);
    }
  }

  @Override
  public void close() {
    discard(file);
  }

  /** Writes or replaces a file in one step, and returns its path. */
  public static Path replace(Path target, byte[] content) {
    try (Draft draft = new Draft(target)) {
      draft.fill(content);
      return draft.publish();
    }
  }

  /** Makes a folder, or blames another that holds it. */
  public static void makeFolder(Path folder, Path blamed) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw failure(blamed, e);
    }
  }

  /** Removes a published file, if there is one. */
  public static void withdraw(Path target) {
    try {
      Files.deleteIfExists(target);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot remove " + target + ": " + reason(e) + ".", e);
    }
  }

  /** Removes the drafts of a target that killed runs left behind. */
  public static void sweep(Path target) {
    String name = Pattern.quote("." + target.getFileName() + ".") + "[0-9a-f]{16}";
    entries(target.toAbsolutePath().resolveSibling(""), name).forEach(Draft::discard);
  }

  /** Why a file could not be written, in words for the user. */
  public static String reason(IOException e) {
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

  /** The exception for a file that could not be written. */
  public static UncheckedIOException failure(Path target, IOException e) {
    return new UncheckedIOException("cannot write " + target + ": " + reason(e) + ".", e);
  }

  public static void put(FileChannel channel, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  /** The entries whose names match; none if the folder cannot be read. */
  public static List<Path> entries(Path folder, String namePattern) {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(entry -> entry.getFileName().toString().matches(namePattern)).toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  /** Removes a leftover if it can. One that stays is no reason to fail a run. */
  public static void discard(Path leftover) {
    leftover.toFile().delete();
  }
}
