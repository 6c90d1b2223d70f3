package dev.solenoid.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.solenoid.files.Draft;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What one point of a sweep has given.
 *
 * @param figures by name; none unless it has converged
 * @param notes its notes, or why it failed
 */
public record SweepPoint(boolean converged, Map<String, Double> figures, List<String> notes) {
  private static final String FILE_NAME = ".point.json";

  private static final String REACHED = "accuracy.reached";

  /** That of a flow which has converged. */
  public static SweepPoint of(Summary summary) {
    Map<String, Double> figures = summary.figures().byNameWithBars();
    if (summary.rounds().isPresent()) {
      figures.put("mesh.cells", (double) summary.mesh().cells());
      figures.put(REACHED, summary.rounds().get().reached() ? 1.0 : 0.0);
    }
    summary
        .convergence()
        .course()
        .ifPresent(
            course -> {
              figures.put("time.steps", (double) course.steps());
              figures.put("time.rejected", (double) course.rejected());
            });
    return new SweepPoint(true, figures, summary.notes());
  }

  public boolean missesTarget() {
    return figures.getOrDefault(REACHED, 1.0) == 0;
  }

  public static SweepPoint failed(String cause) {
    return new SweepPoint(false, Map.of(), List.of(cause));
  }

  /** Marks a point's folder as finished, for the input that has some fingerprint. */
  public void keep(OutputFolder folder, String fingerprint) {
    folder.write(
        FILE_NAME,
        Json.object(
            json -> {
              json.writeStringField("input", fingerprint);
              json.writeBooleanField("converged", converged);
              Json.field(json, "figures", figures);
              json.writeFieldName("notes");
              json.writeArray(notes.toArray(String[]::new), 0, notes.size());
            }));
  }

  /** The point that a folder holds, if it was finished for the same input. */
  public static Optional<SweepPoint> kept(OutputFolder folder, String fingerprint) {
    if (!Files.isRegularFile(folder.path().resolve(SummaryJson.FILE_NAME))) {
      return Optional.empty();
    }
    try (JsonParser json =
        new JsonFactory().createParser(folder.path().resolve(FILE_NAME).toFile())) {
      if (json.nextToken() != JsonToken.START_OBJECT
          || !reaches(json, "input")
          || !fingerprint.equals(json.getText())
          || !reaches(json, "converged")) {
        return Optional.empty();
      }
      boolean converged = json.getBooleanValue();
      Map<String, Double> figures = new LinkedHashMap<>();
      if (!reaches(json, "figures")) {
        return Optional.empty();
      }
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        figures.put(
            name, json.nextToken() == JsonToken.VALUE_NULL ? Double.NaN : json.getDoubleValue());
      }
      List<String> notes = new ArrayList<>();
      if (!reaches(json, "notes")) {
        return Optional.empty();
      }
      for (String note = json.nextTextValue(); note != null; note = json.nextTextValue()) {
        notes.add(note);
      }
      return Optional.of(new SweepPoint(converged, figures, notes));
    } catch (IOException missingOrDamaged) {
      return Optional.empty();
    }
  }

  /** Moves to the next field's value, and returns whether the field has some name. */
  private static boolean reaches(JsonParser json, String name) throws IOException {
    return name.equals(json.nextFieldName()) && json.nextToken() != null;
  }

  /** Takes the mark off a folder, and returns whether it had one. */
  public static boolean forget(OutputFolder folder) {
    Path mark = folder.path().resolve(FILE_NAME);
    boolean marked = Files.isRegularFile(mark);
    if (marked) {
      Draft.withdraw(mark);
    }
    return marked;
  }
}
