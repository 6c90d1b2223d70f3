package dev.solenoid.scaling;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.solenoid.results.SummaryJson;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** What a finished point's summary says. Times are in seconds. */
record Timing(long unknowns, int iterations, boolean converged, double setUp, double solve) {
  private static final List<String> NEEDED =
      List.of(
          "/unknowns",
          "/ranks",
          "/solver/iterations",
          "/solver/converged",
          "/seconds/setup",
          "/seconds/solve");

  double total() {
    return setUp + solve;
  }

  /** Empty unless the point has a whole summary, from the right number of ranks. */
  static Optional<Timing> of(Point point) {
    Map<String, Double> found = new HashMap<>();
    try (InputStream in = Files.newInputStream(point.folder().resolve(SummaryJson.FILE_NAME));
        JsonParser json = new JsonFactory().createParser(in)) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        String key = json.getParsingContext().pathAsPointer().toString();
        if (token.isNumeric()) {
          found.put(key, json.getDoubleValue());
        } else if (token.isBoolean()) {
          found.put(key, json.getBooleanValue() ? 1.0 : 0.0);
        }
      }
    } catch (IOException e) {
      return Optional.empty();
    }
    ToDoubleFunction<String> number = key -> Objects.requireNonNull(found.get(key));
    if (!found.keySet().containsAll(NEEDED) || number.applyAsDouble("/ranks") != point.ranks()) {
      return Optional.empty();
    }
    return Optional.of(
        new Timing(
            (long) number.applyAsDouble("/unknowns"),
            (int) number.applyAsDouble("/solver/iterations"),
            number.applyAsDouble("/solver/converged") != 0,
            number.applyAsDouble("/seconds/setup"),
            number.applyAsDouble("/seconds/solve")));
  }
}
