package dev.solenoid.results;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.solenoid.fault.Wording;
import dev.solenoid.graph.MeshPartition;
import dev.solenoid.mesh.CellShape;
import dev.solenoid.mesh.Extent;
import dev.solenoid.mesh.Jacobians;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.CutCells;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sizes, groups, quality and partition of a mesh, as text or JSON. */
public final class MeshDescription {
  private static final String UNTAGGED = "untagged";

  /** The text rounds a centre to this share of the mesh, and a normal to this much. */
  private static final double SHOWN = 1e-4;

  private final Mesh mesh;
  private final CutCells cut;
  private final @Nullable MeshPartition partition;
  private final int exteriorFacets;
  private final int components;
  private final Map<String, Boundary> boundaries = new LinkedHashMap<>();
  private final Map<String, Integer> interiorGroups = new LinkedHashMap<>();
  private final Map<String, Integer> cellGroups = new LinkedHashMap<>();
  private final Map<String, Boundary> boundaryNumbers = new LinkedHashMap<>();
  private final Map<String, Integer> cellNumbers = new LinkedHashMap<>();

  private final double[] lowest;
  private final double[] highest;
  private final Quality quality;

  private record Boundary(int[] facets, Extent extent) {}

  private record Quality(double worstDistortion, double[] worstCentre, int badCells) {}

  public MeshDescription(Mesh mesh, CutCells cut, @Nullable MeshPartition partition) {
    this.mesh = mesh;
    this.cut = cut;
    this.partition = partition;
    exteriorFacets = (int) IntStream.range(0, mesh.facetCount()).filter(mesh::isExterior).count();
    components = Arrays.stream(mesh.components()).max().orElse(-1) + 1;
    lowest = new double[mesh.dimension()];
    highest = new double[mesh.dimension()];
    quality = quality(mesh);
    findBounds();
    countGroups();
  }

  private static Quality quality(Mesh mesh) {
    int dimension = mesh.dimension();
    double[] corners = new double[dimension * (dimension + 1)];
    double worst = 0;
    int worstCell = 0;
    int bad = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double distortion = CellShape.distortion(dimension, mesh.cellCorners(cell, corners));
      bad += distortion > CellShape.BAD_DISTORTION ? 1 : 0;
      if (distortion > worst) {
        worst = distortion;
        worstCell = cell;
      }
    }
    double[] centre = new double[dimension];
    for (int axis = 0; axis < dimension; axis++) {
      centre[axis] = mesh.cellCentre(worstCell, axis);
    }
    return new Quality(worst, centre, bad);
  }

  private void findBounds() {
    Arrays.fill(lowest, Double.POSITIVE_INFINITY);
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      for (int axis = 0; axis < lowest.length; axis++) {
        lowest[axis] = Math.min(lowest[axis], mesh.coordinate(vertex, axis));
        highest[axis] = Math.max(highest[axis], mesh.coordinate(vertex, axis));
      }
    }
  }

  private void countGroups() {
    BitSet tagged = new BitSet();
    for (String name : mesh.facetGroups().names()) {
      int[] exterior = mesh.boundaryFacets(name);
      Arrays.stream(exterior).forEach(tagged::set);
      addBoundary(boundaries, name, exterior);
      add(interiorGroups, name, mesh.facetGroups().members(name).length - exterior.length);
    }
    IntStream rest =
        IntStream.range(0, mesh.facetCount())
            .filter(facet -> mesh.isExterior(facet) && !tagged.get(facet));
    IntStream namesake =
        mesh.facetGroups().names().contains(UNTAGGED)
            ? IntStream.of(mesh.boundaryFacets(UNTAGGED))
            : IntStream.empty();
    addBoundary(boundaries, UNTAGGED, IntStream.concat(namesake, rest).toArray());
    for (String name : mesh.cellGroups().names()) {
      add(cellGroups, name, mesh.cellGroups().members(name).length);
    }
    for (String number : mesh.facetGroups().subgroups()) {
      addBoundary(boundaryNumbers, number, mesh.boundaryFacets(number));
    }
    for (String number : mesh.cellGroups().subgroups()) {
      add(cellNumbers, number, mesh.cellGroups().members(number).length);
    }
  }

  private void addBoundary(Map<String, Boundary> found, String name, int[] facets) {
    if (facets.length > 0) {
      found.put(name, new Boundary(facets, Extent.of(mesh, facets)));
    }
  }

  /** The facets of each boundary that the text lists. */
  public Map<String, int[]> boundaries() {
    Map<String, int[]> all = mapped(boundaries, Boundary::facets);
    mapped(boundaryNumbers, Boundary::facets).forEach(all::putIfAbsent);
    return all;
  }

  /** What the text says of each. */
  public String describe(String boundary) {
    return inWords(
        requireNonNull(boundaries.getOrDefault(boundary, boundaryNumbers.get(boundary))));
  }

  private static <T, R> Map<String, R> mapped(Map<String, T> named, Function<T, R> image) {
    Map<String, R> images = new LinkedHashMap<>();
    named.forEach((name, value) -> images.put(name, image.apply(value)));
    return images;
  }

  private static void add(Map<String, Integer> counts, String name, int count) {
    if (count > 0) {
      counts.merge(name, count, Integer::sum);
    }
  }

  /** Lines for a terminal. */
  public String text() {
    int dimension = mesh.dimension();
    StringBuilder text = new StringBuilder();
    line(text, "cells", "%,d %s", mesh.cellCount(), dimension == 2 ? "triangles" : "tetrahedra");
    if (!cut.kinds().isEmpty()) {
      line(text, "cut", "%s", cutInWords());
    }
    line(text, "vertices", "%,d", mesh.vertexCount());
    line(text, "facets", "%,d, of which %,d exterior", mesh.facetCount(), exteriorFacets);
    line(text, dimension == 2 ? "area" : "volume", "%s", Wording.number(mesh.measure()));
    if (!mesh.curvature().isNone()) {
      line(
          text,
          "curved",
          "%s of degree %d; the true %s is %s",
          Wording.count(
              IntStream.range(0, mesh.cellCount()).filter(mesh.curvature()::isCurved).count(),
              "cell"),
          mesh.curvature().shape().degree(),
          dimension == 2 ? "area" : "volume",
          Wording.number(Jacobians.curvedMeasure(mesh)));
    }
    line(text, "bounding box", "%s to %s", point(lowest), point(highest));
    line(text, "components", "%,d", components);
    line(
        text,
        "distortion",
        "%.2f at worst (1 is best), at %s; %s above %s",
        quality.worstDistortion(),
        point(quality.worstCentre()),
        Wording.count(quality.badCells(), "cell"),
        Wording.number(CellShape.BAD_DISTORTION));
    if (partition != null) {
      line(
          text,
          "partition",
          "%s, %s, imbalance %.3f",
          Wording.count(partition.parts(), "part"),
          Wording.count(partition.cutFacets(), "cut facet"),
          partition.imbalance());
    }
    table(text, "boundaries", mapped(boundaries, this::inWords));
    table(text, "boundaries in \"default\", by number", mapped(boundaryNumbers, this::inWords));
    table(
        text,
        "groups of interior facets",
        mapped(interiorGroups, count -> Wording.count(count, "facet")));
    table(text, "groups of cells", mapped(cellGroups, count -> Wording.count(count, "cell")));
    table(
        text,
        "groups of cells in \"default\", by number",
        mapped(cellNumbers, count -> Wording.count(count, "cell")));
    return text.toString();
  }

  private String cutInWords() {
    StringJoiner kinds = new StringJoiner(", ", "", " of the file");
    for (CutCells.Kind kind : cut.kinds()) {
      kinds.add(
          String.format(
              Locale.ROOT,
              "%,d %s",
              kind.count(),
              kind.count() == 1 ? kind.singular() : kind.plural()));
    }
    return cut.addedVertices() == 0
        ? kinds.toString()
        : kinds
            + "; "
            + Wording.count(cut.addedVertices(), "cell")
            + " with a new vertex at the centre";
  }

  private String point(double[] coordinates) {
    return Wording.point(mesh.dimension(), coordinates);
  }

  private static void line(StringBuilder text, String label, String format, Object... values) {
    text.append(String.format(Locale.ROOT, "%-14s", label))
        .append(String.format(Locale.ROOT, format, values))
        .append('\n');
  }

  private String inWords(Boundary boundary) {
    Extent extent = boundary.extent();
    double[] centre = new double[mesh.dimension()];
    Arrays.setAll(centre, x -> rounded(extent.centre()[x], SHOWN * (highest[x] - lowest[x])));
    double[] normal = Arrays.stream(extent.normal()).map(x -> rounded(x, SHOWN)).toArray();
    return Wording.count(boundary.facets().length, "facet")
        + ", %s %s, centre %s, normal %s"
            .formatted(
                mesh.dimension() == 2 ? "length" : "area",
                Wording.number(extent.area()),
                point(centre),
                point(normal));
  }

  /** To the power of ten that is at most {@code step}. */
  private static double rounded(double value, double step) {
    double unit = Math.pow(10, Math.floor(Math.log10(step)));
    return Math.rint(value / unit) * unit;
  }

  private static void table(StringBuilder text, String title, Map<String, String> rows) {
    if (!rows.isEmpty()) {
      text.append('\n').append(title).append('\n');
      int width = rows.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
      rows.forEach(
          (name, row) -> text.append("  " + name + " ".repeat(width - name.length()) + row + "\n"));
    }
  }

  /** One JSON object, in UTF-8. */
  public byte[] json() {
    return Json.object(this::write);
  }

  private void write(JsonGenerator json) throws IOException {
    json.writeNumberField("dimension", mesh.dimension());
    json.writeNumberField("cells", mesh.cellCount());
    json.writeObjectFieldStart("cut");
    for (CutCells.Kind kind : cut.kinds()) {
      json.writeNumberField(kind.plural(), kind.count());
    }
    json.writeEndObject();
    json.writeNumberField("added_vertices", cut.addedVertices());
    json.writeNumberField("vertices", mesh.vertexCount());
    json.writeNumberField("facets", mesh.facetCount());
    json.writeNumberField("exterior_facets", exteriorFacets);
    Json.field(json, "measure", mesh.measure());
    Json.field(json, "curved_measure", Jacobians.curvedMeasure(mesh));
    json.writeNumberField("components", components);
    json.writeObjectFieldStart("bounding_box");
    writePoint(json, "min", lowest);
    writePoint(json, "max", highest);
    json.writeEndObject();
    writeCounts(json, "boundaries", mapped(boundaries, each -> each.facets().length));
    writeExtents(json, "boundary_extents", mapped(boundaries, Boundary::extent));
    writeCounts(json, "interior_groups", interiorGroups);
    writeCounts(json, "cell_groups", cellGroups);
    writeCounts(json, "default_boundaries", mapped(boundaryNumbers, each -> each.facets().length));
    writeExtents(json, "default_boundary_extents", mapped(boundaryNumbers, Boundary::extent));
    writeCounts(json, "default_cell_groups", cellNumbers);
    json.writeObjectFieldStart("quality");
    Json.field(json, "worst_distortion", quality.worstDistortion());
    writePoint(json, "worst_at", quality.worstCentre());
    json.writeNumberField("bad_cells", quality.badCells());
    json.writeEndObject();
    if (partition != null) {
      json.writeObjectFieldStart("partition");
      json.writeNumberField("parts", partition.parts());
      json.writeNumberField("cut_facets", partition.cutFacets());
      Json.field(json, "imbalance", partition.imbalance());
      json.writeEndObject();
    }
  }

  private static void writePoint(JsonGenerator json, String key, double[] point)
      throws IOException {
    json.writeFieldName(key);
    json.writeArray(point, 0, point.length);
  }

  private void writeExtents(JsonGenerator json, String key, Map<String, Extent> known)
      throws IOException {
    json.writeObjectFieldStart(key);
    for (Map.Entry<String, Extent> entry : known.entrySet()) {
      Extent extent = entry.getValue();
      json.writeObjectFieldStart(entry.getKey());
      Json.field(json, "area", extent.area());
      writePoint(json, "centre", Arrays.copyOf(extent.centre(), mesh.dimension()));
      writePoint(json, "normal", Arrays.copyOf(extent.normal(), mesh.dimension()));
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static void writeCounts(JsonGenerator json, String key, Map<String, Integer> counts)
      throws IOException {
    json.writeObjectFieldStart(key);
    for (Map.Entry<String, Integer> entry : counts.entrySet()) {
      json.writeNumberField(entry.getKey(), entry.getValue());
    }
    json.writeEndObject();
  }
}
