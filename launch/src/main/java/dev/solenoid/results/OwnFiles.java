package dev.solenoid.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.solenoid.files.Draft;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * A folder among the results, with a file for each of some things that the user has named. Users
 * may keep files there too, so a hidden ledger has the name and checksum of each that a run wrote.
 * Only a file that still matches it is ever removed. For rank 0 only.
 */
final class OwnFiles implements AutoCloseable {

  private static final String LEDGER_NAME = ".written-by-solenoid";
  private static final String DRAFTS = "\\..+\\.(csv|vtp)\\.[0-9a-f]{16}";

  private final Path folder;
  private final Path ledger;
  private final Draft ledgerDraft;
  private final List<Draft> drafts = new ArrayList<>();
  private final List<Path> stale = new ArrayList<>();

  /** Whether a run made or used the folder. An empty one is otherwise the user's. */
  private final boolean ours;

  /** Writes one file, and flushes it. */
  @FunctionalInterface
  interface Text {
    void writeTo(Writer text) throws IOException;
  }

  /** Writes nothing yet. */
  OwnFiles(Path folder) {
    this.folder = folder;
    ledger = folder.resolve(LEDGER_NAME);
    ledgerDraft = new Draft(ledger);
    ours = Files.exists(ledger) || Files.notExists(folder);
  }

  /** Writes the files, but leaves the earlier ones in force until {@link #publish}. */
  void fill(Map<String, Text> files) {
    Set<String> names = files.keySet();
    List<String> entries = new ArrayList<>();
    for (String entry : readLedger()) {
      String name = entry.substring(entry.indexOf(' ') + 1);
      if (isUnchanged(name, entry)) {
        // A file that is to be replaced keeps its entry, in case the run is killed before that.
        if (names.contains(name)) {
          entries.add(entry);
        } else {
          stale.add(folder.resolve(name));
        }
      }
    }
    if (files.isEmpty()) {
      return;
    }
    makeFolder();
    for (Map.Entry<String, Text> text : files.entrySet()) {
      String name = text.getKey();
      Draft draft = new Draft(folder.resolve(name));
      drafts.add(draft);
      draft.fill(
          file -> {
            CRC32 checksum = new CRC32();
            OutputStream out = new CheckedOutputStream(Channels.newOutputStream(file), checksum);
            text.getValue().writeTo(new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
            entries.add(entry(checksum, file.size(), name));
          });
    }
    ledgerDraft.fill(String.join("\n", entries.stream().distinct().toList()).getBytes(UTF_8));
  }

  private void makeFolder() {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectory(folder);
      }
    } catch (IOException e) {
      throw Draft.failure(folder, e);
    }
  }

  /** Without a ledger that can be read, all files count as the user's. */
  private List<String> readLedger() {
    try {
      return Files.isRegularFile(ledger) ? Files.readAllLines(ledger) : List.of();
    } catch (IOException e) {
      return List.of();
    }
  }

  private boolean isUnchanged(String name, String entry) {
    try {
      Path file = folder.resolve(name);
      // An entry that leads out of the folder was not written by a run.
      if (!name.equals(String.valueOf(file.getFileName()))
          || !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
        return false;
      }
      CRC32 checksum = new CRC32();
      try (InputStream in = new CheckedInputStream(Files.newInputStream(file), checksum)) {
        long size = in.transferTo(OutputStream.nullOutputStream());
        return entry.equals(entry(checksum, size, name));
      }
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }

  private static String entry(CRC32 checksum, long size, String name) {
    return Long.toHexString(checksum.getValue()) + ":" + size + " " + name;
  }

  /** Removes the files of an earlier run's other names, and replaces each of these in one step. */
  void publish() {
    // First, since a file system may take an old name and a new one for the same.
    stale.forEach(Draft::withdraw);
    if (!drafts.isEmpty()) {
      ledgerDraft.publish();
      drafts.forEach(Draft::publish);
    } else if (Files.isRegularFile(ledger)) {
      Draft.withdraw(ledger);
    }
    Draft.sweep(ledger);
    Draft.entries(folder, DRAFTS).forEach(Draft::discard);
  }

  /** Removes what was not published, and the folder if that leaves it empty. */
  @Override
  public void close() {
    drafts.forEach(Draft::close);
    ledgerDraft.close();
    if (ours && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
      Draft.discard(folder);
    }
  }
}
