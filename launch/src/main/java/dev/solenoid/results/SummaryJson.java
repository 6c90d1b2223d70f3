package dev.solenoid.results;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.solenoid.measure.BoundaryIntegrals;
import dev.solenoid.flow.Convergence;
import dev.solenoid.study.PermeabilityTensor;
import dev.solenoid.flow.Steps;
import java.io.IOException;
import java.util.Map;
import java.util.OptionalDouble;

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
    solver(summary.convergence());
    seconds(summary.costs());
    field("dissipation", summary.figures().dissipation());
    field("divergence", summary.figures().divergence());
    field("pressure_drop", summary.figures().throughflow().pressureDrop());
    field("reynolds_number", summary.figures().reynoldsNumber());
    boundaries(summary.figures());
    if (!summary.figures().regionForces().isEmpty()) {
      regions(summary.figures().regionForces());
    }
    if (summary.permeability().isPresent()) {
      permeability(summary.permeability().get());
    }
    json.writeArrayFieldStart("probes");
    for (Summary.Sample sample : summary.figures().probes()) {
      json.writeStartObject();
      field("point", sample.point());
      field("velocity", sample.value().velocity());
      field("pressure", sample.value().pressure());
      if (sample.value().distance() > 0) {
        field("distance", sample.value().distance());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
    if (!summary.figures().errors().isEmpty()) {
      Json.field(json, "errors", summary.figures().errors());
    }
    if (summary.figures().streamFunction().isPresent()) {
      json.writeObjectFieldStart("stream_function");
      field("min", summary.figures().streamFunction().get().min());
      field("max", summary.figures().streamFunction().get().max());
      json.writeEndObject();
    }
    phases(summary.costs());
  }

  private void mesh(Summary.MeshSize mesh) throws IOException {
    json.writeObjectFieldStart("mesh");
    json.writeNumberField("dimension", mesh.dimension());
    json.writeNumberField("cells", mesh.cells());
    json.writeNumberField("facets", mesh.facets());
    json.writeNumberField("vertices", mesh.vertices());
    json.writeEndObject();
  }

  private void solver(Convergence convergence) throws IOException {
    json.writeObjectFieldStart("solver");
    json.writeBooleanField("converged", convergence.converged());
    json.writeNumberField("iterations", convergence.iterations());
    field("residual", convergence.residual());
    field("error_estimate", convergence.errorEstimate());
    field("imbalance", convergence.imbalance());
    field("history", convergence.history().stream().mapToDouble(Double::doubleValue).toArray());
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

  private void boundaries(Summary.Figures figures) throws IOException {
    json.writeObjectFieldStart("boundaries");
    for (Map.Entry<String, BoundaryIntegrals> entry : figures.boundaries().entrySet()) {
      BoundaryIntegrals integrals = entry.getValue();
      json.writeObjectFieldStart(entry.getKey());
      field("area", integrals.area());
      field("flux", integrals.flux());
      field("force", integrals.force());
      field("mean_pressure", integrals.meanPressure());
      field("torque", figures.torque(integrals));
      field("mean_shear_stress", integrals.meanShear());
      field("max_shear_stress", integrals.maxShear());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void field(String name, double value) throws IOException {
    Json.field(json, name, value);
  }

  private void field(String name, OptionalDouble value) throws IOException {
    if (value.isPresent()) {
      field(name, value.getAsDouble());
    }
  }

  private void regions(Map<String, double[]> forces) throws IOException {
    json.writeObjectFieldStart("regions");
    for (Map.Entry<String, double[]> region : forces.entrySet()) {
      json.writeObjectFieldStart(region.getKey());
      field("force", region.getValue());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void permeability(PermeabilityTensor measured) throws IOException {
    json.writeObjectFieldStart("permeability");
    field("tensor", measured.rows());
    field("principal_values", measured.principalValues());
    field("principal_directions", measured.principalDirections());
    field("porosity", measured.porosity());
    json.writeEndObject();
  }

  private void field(String name, double[][] rows) throws IOException {
    json.writeArrayFieldStart(name);
    for (double[] row : rows) {
      array(row);
    }
    json.writeEndArray();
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
