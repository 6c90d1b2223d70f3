package dev.solenoid.results;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.solenoid.verify.ConvergenceStudy;
import dev.solenoid.verify.ConvergenceStudy.Level;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A convergence study as text, row by row, or as JSON. */
public final class StudyTable {
  private StudyTable() {}

  /** The last level's row; the first comes with the heading. */
  public static String lastRow(List<Level> levels) {
    Level level = levels.get(levels.size() - 1);
    StringBuilder heading = new StringBuilder("   cells   unknowns");
    StringBuilder row = new StringBuilder(format("%8d %10d", level.cells(), level.unknowns()));
    Map<String, Double> orders = orders(levels, levels.size() - 1);
    level
        .errors()
        .forEach(
            (name, error) -> {
              heading.append(format("%12s order", name));
              Double order = orders.get(name);
              row.append(format("%12.4e%6s", error, order == null ? "-" : format("%.2f", order)));
            });
    level
        .condition()
        .ifPresent(
            value -> {
              heading.append("   condition");
              row.append(Double.isFinite(value) ? format("%12.1f", value) : "  indefinite");
            });
    return (levels.size() == 1 ? heading + "\n" : "") + row;
  }

  public static byte[] json(ConvergenceStudy study, List<Level> levels) {
    return Json.object(
        json -> {
          json.writeNumberField("format", 1);
          json.writeNumberField("dimension", study.flow().dimension());
          json.writeStringField("scheme", study.method().scheme().label());
          json.writeNumberField("order", study.method().order());
          json.writeBooleanField("traction", study.flow().tractionSide());
          json.writeArrayFieldStart("levels");
          for (int index = 0; index < levels.size(); index++) {
            write(json, levels.get(index), orders(levels, index));
          }
          json.writeEndArray();
        });
  }

  private static void write(JsonGenerator json, Level level, Map<String, Double> orders)
      throws IOException {
    json.writeStartObject();
    json.writeNumberField("n", level.n());
    json.writeNumberField("cells", level.cells());
    json.writeNumberField("unknowns", level.unknowns());
    json.writeNumberField("iterations", level.convergence().iterations());
    Json.field(json, "errors", level.errors());
    Json.field(json, "orders", orders);
    if (level.condition().isPresent()) {
      Json.field(json, "condition", level.condition().getAsDouble());
    }
    json.writeEndObject();
  }

  private static Map<String, Double> orders(List<Level> levels, int index) {
    Map<String, Double> orders = new LinkedHashMap<>();
    if (index > 0) {
      Level level = levels.get(index);
      level
          .errors()
          .keySet()
          .forEach(name -> orders.put(name, level.order(name, levels.get(index - 1))));
    }
    return orders;
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
