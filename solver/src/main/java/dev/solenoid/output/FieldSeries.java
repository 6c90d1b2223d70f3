package dev.solenoid.output;

import dev.solenoid.files.Draft;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Schedule;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a flow in time, at the multiples of an interval. Each has a numbered folder in
 * {@code fields}, and {@code solution.pvd} and {@code surface.pvd} list them with their times.
 *
 * @param every the interval; zero for no fields but the last
 */
public record FieldSeries(Path folder, FieldFormat format, double every) {
  private static final String FOLDER_NAME = "fields";

  /** The time of the fields with a number. */
  public double time(long number) {
    return every == 0 ? Double.POSITIVE_INFINITY : Schedule.multiple(number, every);
  }

  /** Writes the fields of a number, and lists all up to those. Collective. */
  public void write(
      long number, Solution flow, Map<String, int[]> groups, @Nullable WallShear means) {
    FieldFiles.write(flow, groups, folder.resolve(nameOf(number)), format, means);
    new SharedFault(flow.discretisation().mesh().communicator())
        .onFirstRank(() -> list(number + 1, Double.NaN));
  }

  private static String nameOf(long number) {
    return String.format(Locale.ROOT, "%s/%05d", FOLDER_NAME, number);
  }

  /**
   * Lists so many fields, and returns the list for the cells. Not collective.
   *
   * @param end the time of the folder's own fields, if those are to come last; else NaN
   */
  public Path list(long count, double end) {
    for (String stem : FieldFiles.STEMS) {
      StringBuilder text =
          new StringBuilder(
              "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n");
      for (long number = 0; number < count; number++) {
        text.append(entry(time(number), nameOf(number) + "/" + format.fileName(stem)));
      }
      text.append(Double.isNaN(end) ? "" : entry(end, format.fileName(stem)))
          .append("</Collection>\n</VTKFile>\n");
      Draft.replace(listOf(folder, stem), text.toString().getBytes(StandardCharsets.UTF_8));
    }
    return listOf(folder, FieldFiles.STEMS.get(0));
  }

  private static String entry(double time, String file) {
    return "<DataSet timestep=\"" + time + "\" file=\"" + file + "\"/>\n";
  }

  private static Path listOf(Path folder, String stem) {
    return folder.resolve(stem + ".pvd");
  }

  /** Removes a folder's lists, and its fields from a number on. Not collective. */
  public static void remove(Path folder, long from) {
    FieldFiles.STEMS.forEach(stem -> Draft.withdraw(listOf(folder, stem)));
    FieldFiles.STEMS.forEach(stem -> Draft.sweep(listOf(folder, stem)));
    for (Path fields : Draft.entries(folder.resolve(FOLDER_NAME), "[0-9]{5,18}")) {
      if (Long.parseLong(String.valueOf(fields.getFileName())) >= from
          && Files.isDirectory(fields)) {
        FieldFiles.remove(fields);
        Draft.discard(fields);
      }
    }
    if (Files.isDirectory(folder.resolve(FOLDER_NAME), LinkOption.NOFOLLOW_LINKS)) {
      Draft.discard(folder.resolve(FOLDER_NAME));
    }
  }
}
