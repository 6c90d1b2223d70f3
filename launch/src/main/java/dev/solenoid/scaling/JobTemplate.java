package dev.solenoid.scaling;

import dev.solenoid.casefile.CaseText;
import dev.solenoid.fault.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A batch script with placeholders. Every value is shell-quoted, or has only harmless letters. */
final class JobTemplate {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(.*?)}}");
  private static final List<String> PLAIN = List.of("name", "ranks", "tasks", "ranks_per_task");
  private static final List<String> QUOTED = List.of("root", "arguments", "log");

  private final String text;
  private final Path root;

  JobTemplate(Path file, List<Point> points) {
    text = CaseText.decode(CaseText.load(file)).replace("\r\n", "\n");
    text.lines().forEach(line -> check(file, line));
    if (!text.contains("{{arguments}}")) {
      throw new InputException(file + ": the template needs {{arguments}} after \"solenoid run\".");
    }
    if (points.stream().anyMatch(point -> point.ranksPerTask() > 1)
        && !text.contains("{{ranks_per_task}}")) {
      throw new InputException(
          file
              + ": with ranks_per_task, the template must start {{tasks}} tasks with"
              + " \"--launcher mpi --ranks-per-task {{ranks_per_task}}\", as slurm-mpi.sh does.");
    }
    root = Installation.require("batch jobs");
  }

  private static void check(Path file, String line) {
    Matcher matcher = PLACEHOLDER.matcher(line);
    while (matcher.find()) {
      if (PLAIN.contains(matcher.group(1))) {
        continue;
      }
      if (!QUOTED.contains(matcher.group(1))) {
        throw new InputException(
            file
                + ": unknown placeholder "
                + matcher.group()
                + ". There are: "
                + String.join(", ", PLAIN)
                + ", "
                + String.join(", ", QUOTED)
                + ".");
      }
      // Quotes mean nothing in a comment, which a line break in the value would end.
      if (line.stripLeading().startsWith("#")) {
        throw new InputException(
            file + ": " + matcher.group() + " cannot stand in a comment or a directive.");
      }
    }
  }

  String fill(Point point) {
    Map<String, String> values =
        Map.of(
            "name", String.valueOf(point.folder().getFileName()),
            "ranks", Integer.toString(point.ranks()),
            "tasks", Integer.toString(point.tasks()),
            "ranks_per_task", Integer.toString(point.ranksPerTask()),
            "root", quote(root.toString()),
            "log", quote(point.log().toString()),
            "arguments",
                point.arguments().stream()
                    .map(JobTemplate::quote)
                    .collect(Collectors.joining(" ")));
    return PLACEHOLDER
        .matcher(text)
        .replaceAll(
            match -> Matcher.quoteReplacement(Objects.requireNonNull(values.get(match.group(1)))));
  }

  private static String quote(String word) {
    return word.matches("[A-Za-z0-9_./=-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
