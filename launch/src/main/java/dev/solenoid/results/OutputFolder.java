package dev.solenoid.results;

import dev.solenoid.fault.InputException;
import dev.solenoid.files.Draft;
import dev.solenoid.output.AdaptedFile;
import dev.solenoid.output.FieldFiles;
import dev.solenoid.output.FieldFormat;
import dev.solenoid.output.FieldSeries;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder of a run's results. Each file appears whole or not at all. */
public record OutputFolder(Path path) {
  public static final String REPORT_NAME = "report.html";

  private static final int TRIAL_BYTES = 4096;

  /** Makes the folder and tries it out, so that no solve is wasted. Leaves its files alone. */
  public void prepare(String fileName) {
    refuseFolder(fileName);
    try (Draft draft = new Draft(path.resolve(fileName))) {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      draft.fill(new byte[TRIAL_BYTES]);
    } catch (IOException e) {
      throw new InputException(refusal(Draft.reason(e)), e);
    } catch (UncheckedIOException e) {
      throw new InputException(refusal(Draft.reason(Objects.requireNonNull(e.getCause()))), e);
    }
  }

  /** Prepares for all files of a run, whose fields take at least so many bytes. */
  public void prepareRun(
      FieldFormat format, long fieldBytes, Map<String, List<String>> named, boolean adapts) {
    if (adapts) {
      refuseFolder(AdaptedFile.NAME);
    }
    FieldFiles.fileNames(format).forEach(this::refuseFolder);
    refuseFolder(REPORT_NAME);
    prepare(SummaryJson.FILE_NAME);
    named.forEach(this::prepareFolder);
    File disk = path.toFile();
    long free = disk.getUsableSpace();
    // A file system that does not tell its size reports zero.
    if (disk.getTotalSpace() > 0 && free < fieldBytes) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "cannot write results to %s: its disk has %d kB free, and the fields need more than"
                  + " %d kB. Make room, choose another folder with --out, or set"
                  + " output.fields = false.",
              path,
              free / 1000,
              fieldBytes / 1000));
    }
  }

  private void prepareFolder(String name, List<String> files) {
    Path folder = path.resolve(name);
    if (files.isEmpty() || Files.notExists(folder, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    if (!Files.isDirectory(folder)) {
      throw new InputException(refusal(name + " is not a folder"));
    }
    OutputFolder inner = new OutputFolder(folder);
    files.forEach(inner::refuseFolder);
    inner.prepare(files.get(0));
  }

  private void refuseFolder(String fileName) {
    if (Files.isDirectory(path.resolve(fileName))) {
      throw new InputException(refusal(fileName + " is a folder"));
    }
  }

  /** Writes or replaces a file in one step, and returns its path. */
  public Path write(String fileName, byte[] content) {
    return Draft.replace(path.resolve(fileName), content);
  }

  /**
   * Replaces an earlier run's results, and returns the new files. Nothing changes until all are on
   * the disk. Earlier fields, lines, particles or an earlier report are removed if this run has
   * none. An earlier adapted mesh stays then, since it may be the input.
   */
  public List<Path> publish(
      byte[] summary,
      @Nullable FieldFiles fields,
      byte @Nullable [] report,
      Draft.@Nullable Content adapted,
      NamedFiles named) {
    Path summaryFile = path.resolve(SummaryJson.FILE_NAME);

    Path reportFile = path.resolve(REPORT_NAME);
    Path meshFile = path.resolve(AdaptedFile.NAME);
    List<Path> written = new ArrayList<>(List.of(summaryFile));
    try (Draft summaryDraft = new Draft(summaryFile);
        Draft reportDraft = new Draft(reportFile);
        Draft meshDraft = new Draft(meshFile);
        OwnFiles lineFiles = new OwnFiles(path.resolve(NamedFiles.LINES));
        OwnFiles particleFiles = new OwnFiles(path.resolve(NamedFiles.PARTICLES))) {
      summaryDraft.fill(summary);
      lineFiles.fill(named.ofLines());
      particleFiles.fill(named.ofParticles());
      if (adapted != null) {
        meshDraft.fill(adapted);
      }
      if (report == null) {
        Draft.withdraw(reportFile);
      } else {
        reportDraft.fill(report);
        written.add(reportDraft.publish());
      }
      if (fields == null) {
        FieldFiles.remove(path);
      } else {
        written.addAll(fields.publish());
      }
      if (adapted != null) {
        written.add(meshDraft.publish());
      }
      lineFiles.publish();
      if (!named.lines().isEmpty()) {
        written.add(path.resolve(NamedFiles.LINES));
      }
      particleFiles.publish();
      if (!named.particles().isEmpty()) {
        written.add(path.resolve(NamedFiles.PARTICLES));
      }
      summaryDraft.publish();
    }
    if (fields != null) {
      fields.sweep();
    }
    Draft.sweep(summaryFile);
    Draft.sweep(reportFile);
    Draft.sweep(meshFile);
    return written;
  }

  /** Removes the results of a run, and the folder if that leaves it empty. */
  public void clear() {
    for (String name : List.of(NamedFiles.LINES, NamedFiles.PARTICLES)) {
      try (OwnFiles files = new OwnFiles(path.resolve(name))) {
        files.fill(Map.of());
        files.publish();
      }
    }
    Draft.withdraw(path.resolve(SummaryJson.FILE_NAME));
    Draft.withdraw(path.resolve(AdaptedFile.NAME));
    withdraw(History.FILE_NAME);
    Draft.discard(path);
  }

  /**
   * Removes the results that a run in time is about to outdate, but so many fields of its series.
   */
  public void makeWay(long keptFields) {
    Stream.of(SummaryJson.FILE_NAME, REPORT_NAME).forEach(this::withdraw);
    FieldFiles.remove(path);
    FieldSeries.remove(path, keptFields);
  }

  /** Removes one file, if it is there. */
  public void withdraw(String fileName) {
    Draft.withdraw(path.resolve(fileName));
  }

  private String refusal(String reason) {
    return "cannot write results to "
        + path
        + ": "
        + reason
        + ". Choose another folder with --out.";
  }
}
