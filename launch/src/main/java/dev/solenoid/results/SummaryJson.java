package dev.solenoid.results;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.Course;
import dev.solenoid.flow.Steps;
import dev.solenoid.measure.Figure;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Reading;
import dev.solenoid.measure.ScalarFigures;
import dev.solenoid.study.Rounds;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** The format of {@code summary.json}. Scripts rely on its keys. */
public final class SummaryJson {
  public static final String FILE_NAME = "summary.json";

  private static final int FORMAT = 1;

  private final JsonGenerator json;

  private SummaryJson(JsonGenerator json) {
    // With many probes, most of the time goes into printing numbers.
    this.json = json.enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER.mappedFeature());
  }

  public static byte[] encode(Summary summary) {
    return Json.object(json -> new SummaryJson(json).write(summary));
  }

  private void write(Summary summary) throws IOException {
    json.writeNumberField("format", FORMAT);
    json.writeArrayFieldStart("notes");
    for (String note : summary.notes()) {
      json.writeString(note);
    }
    json.writeEndArray();
    mesh(summary.mesh());
    json.writeNumberField("unknowns", summary.unknowns());
    json.writeNumberField("ranks", summary.ranks());
    solver(summary.convergence(), summary.figures().groups().containsKey(ScalarFigures.KEY));
    if (summary.convergence().course().isPresent()) {
      time(summary.convergence().course().get());
    }
    seconds(summary.costs());
    members(summary.figures());
    Optional<Figures> bars = summary.figures().uncertainty();
    if (bars.isPresent()) {
      json.writeFieldName(Figures.UNCERTAINTY);
      value(bars.get());
    }
    if (summary.rounds().isPresent()) {
      accuracy(summary.rounds().get());
    }
    phases(summary.costs());
  }

  private void time(Course course) throws IOException {
    json.writeObjectFieldStart("time");
    field("end", course.time());
    json.writeNumberField("steps", course.steps());
    json.writeNumberField("rejected", course.rejected());
    json.writeEndObject();
  }

  private void accuracy(Rounds rounds) throws IOException {
    json.writeObjectFieldStart("accuracy");
    field("target", rounds.target());
    json.writeBooleanField("reached", rounds.reached());
    json.writeArrayFieldStart("history");
    for (Rounds.Entry entry : rounds.history()) {
      json.writeStartObject();
      json.writeNumberField("cells", entry.cells());
      json.writeNumberField("unknowns", entry.unknowns());
      json.writeNumberField("iterations", entry.iterations());
      field(Measurement.MESH_ERROR, entry.meshError());
      field("error", entry.error());
      Json.field(json, "figures", entry.numbers(Reading::value));
      Json.field(json, Figures.UNCERTAINTY, entry.numbers(Reading::bar));
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void members(Figures figures) throws IOException {
    for (Figure figure : figures.own()) {
      json.writeFieldName(figure.key());
      value(figure);
    }
    for (Map.Entry<String, Figures> group : figures.groups().entrySet()) {
      json.writeFieldName(group.getKey());
      value(group.getValue());
    }
  }

  private void value(Figures figures) throws IOException {
    if (figures.isList()) {
      json.writeStartArray();
      for (Figures member : figures.groups().values()) {
        value(member);
      }
      json.writeEndArray();
    } else {
      json.writeStartObject();
      members(figures);
      json.writeEndObject();
    }
  }

  private void value(Figure figure) throws IOException {
    if (figure.rows().length == 0) {
      json.writeNull();
    } else if (figure.shape().isList()) {
      json.writeStartArray();
      rows(figure);
      json.writeEndArray();
    } else {
      rows(figure);
    }
  }

  private void rows(Figure figure) throws IOException {
    for (double[] row : figure.rows()) {
      if (figure.shape() == Figure.Shape.COUNT) {
        json.writeNumber((long) row[0]);
      } else if (figure.shape().hasPlainRows()) {
        Json.number(json, row[0]);
      } else {
        array(row);
      }
    }
  }

  private void mesh(Summary.MeshSize mesh) throws IOException {
    json.writeObjectFieldStart("mesh");
    json.writeNumberField("dimension", mesh.dimension());
    json.writeNumberField("cells", mesh.cells());
    json.writeNumberField("facets", mesh.facets());
    json.writeNumberField("vertices", mesh.vertices());
    json.writeEndObject();
  }

  private void solver(Convergence convergence, boolean hasScalars) throws IOException {
    json.writeObjectFieldStart("solver");
    json.writeBooleanField("converged", convergence.converged());
    json.writeStringField("linear", convergence.linear().toString());
    json.writeNumberField("iterations", convergence.iterations());
    field("residual", convergence.residual());
    field("error_estimate", convergence.errorEstimate());
    field("imbalance", convergence.imbalance());
    field("history", convergence.history().stream().mapToDouble(Double::doubleValue).toArray());
    if (hasScalars) {
      json.writeObjectFieldStart(ScalarFigures.KEY);
      json.writeNumberField("iterations", convergence.scalars().iterations());
      json.writeNumberField("steps", convergence.scalars().steps());
      field("residual", convergence.scalars().residual());
      json.writeEndObject();
    }
    if (convergence.steps().isPresent()) {
      Steps steps = convergence.steps().get();
      json.writeObjectFieldStart("nonlinear");
      json.writeNumberField("steps", steps.count());
      field("history", steps.history().stream().mapToDouble(Double::doubleValue).toArray());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void seconds(Costs costs) throws IOException {
    json.writeObjectFieldStart("seconds");
    for (Map.Entry<String, Costs.Phase> phase : costs.phases().entrySet()) {
      field(phase.getKey(), phase.getValue().seconds());
    }
    field("total", costs.totalSeconds());
    json.writeEndObject();
  }

  private void phases(Costs costs) throws IOException {
    json.writeObjectFieldStart("phases");
    for (Map.Entry<String, Costs.Phase> entry : costs.phases().entrySet()) {
      Costs.Phase phase = entry.getValue();
      json.writeObjectFieldStart(entry.getKey());
      json.writeObjectFieldStart("seconds");
      field("min", phase.leastSeconds());
      field("max", phase.seconds());
      json.writeEndObject();
      count("messages", phase.messages());
      count("bytes", phase.bytes());
      json.writeNumberField("reductions", phase.reductions());
      json.writeEndObject();
    }
    json.writeEndObject();
    json.writeObjectFieldStart("memory");
    json.writeFieldName("peak_bytes");
    json.writeArray(costs.peakBytes(), 0, costs.peakBytes().length);
    json.writeEndObject();
  }

  private void count(String name, Costs.Count count) throws IOException {
    json.writeObjectFieldStart(name);
    json.writeNumberField("max", count.max());
    json.writeNumberField("total", count.total());
    json.writeEndObject();
  }

  private void field(String name, double value) throws IOException {
    Json.field(json, name, value);
  }

  private void field(String name, double[] values) throws IOException {
    json.writeFieldName(name);
    array(values);
  }

  private void array(double[] values) throws IOException {
    json.writeStartArray();
    for (double value : values) {
      Json.number(json, value);
    }
    json.writeEndArray();
  }
}
