package dev.solenoid.distributed;

import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Period;
import dev.solenoid.mesh.Seams;
import dev.solenoid.parallel.Ranking;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What every rank knows of the whole mesh, as it was given.
 *
 * @param degree that of the curvature
 * @param refinements how many uniform ones are to be made
 * @param boundaryKeys the facet groups and subgroups that have exterior facets
 * @param facetGroups the names and numbers, without members; likewise {@code cellGroups}
 * @param pairCount that of the periodic facets
 */
record Outline(
    int dimension,
    int degree,
    int refinements,
    long cellCount,
    long vertexCount,
    int componentCount,
    Set<String> boundaryKeys,
    Groups facetGroups,
    Groups cellGroups,
    List<Period> periods,
    long pairCount) {
  static Outline of(Piece whole, int refinements) {
    Mesh mesh = whole.mesh();
    return new Outline(
        mesh.dimension(),
        mesh.curvature().shape().degree(),
        refinements,
        mesh.cellCount(),
        mesh.vertexCount(),
        Arrays.stream(whole.cells().components()).max().orElse(-1) + 1,
        mesh.facetGroups().keys().stream()
            .filter(key -> mesh.boundaryFacets(key).length > 0)
            .collect(Collectors.toSet()),
        mesh.facetGroups().map(members -> new int[0]),
        mesh.cellGroups().map(members -> new int[0]),
        mesh.seams().periods(),
        mesh.seams().pairCount());
  }

  /** The piece of a rank that has no cells yet. */
  Piece emptyPiece() {
    Mesh mesh =
        Mesh.adopt(dimension, new double[0], new int[0])
            .withGroups(facetGroups, cellGroups)
            .withCurvature(new Curvature(new LagrangeShape(dimension, degree), new double[0][]))
            .withSeams(new Seams(periods, pairCount, new long[0]));
    return new Piece(mesh, Lineage.of(0), new Ranking(new long[0], vertexCount), List.of());
  }

  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(dimension);
      out.writeInt(degree);
      out.writeInt(refinements);
      out.writeLong(cellCount);
      out.writeLong(vertexCount);
      out.writeInt(componentCount);
      writeStrings(out, boundaryKeys);
      for (Groups groups : List.of(facetGroups, cellGroups)) {
        writeStrings(out, groups.keys());
        writeStrings(out, groups.subgroups());
        writeStrings(out, groups.nameByNumber().keySet());
        writeStrings(out, groups.nameByNumber().values());
      }
      out.writeInt(periods.size());
      for (Period period : periods) {
        out.writeUTF(period.name());
        out.writeUTF(period.partner());
        for (double entry : period.translation()) {
          out.writeDouble(entry);
        }
      }
      out.writeLong(pairCount);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static Outline fromBytes(byte[] bytes) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      return new Outline(
          in.readInt(),
          in.readInt(),
          in.readInt(),
          in.readLong(),
          in.readLong(),
          in.readInt(),
          new HashSet<>(readStrings(in)),
          readGroups(in),
          readGroups(in),
          readPeriods(in),
          in.readLong());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Period> readPeriods(DataInputStream in) throws IOException {
    List<Period> periods = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      periods.add(
          new Period(
              in.readUTF(),
              in.readUTF(),
              new double[] {in.readDouble(), in.readDouble(), in.readDouble()}));
    }
    return List.copyOf(periods);
  }

  private static Groups readGroups(DataInputStream in) throws IOException {
    List<String> keys = readStrings(in);
    List<String> subgroups = readStrings(in);
    List<String> numbers = readStrings(in);
    List<String> numbered = readStrings(in);
    Map<String, String> nameByNumber = new LinkedHashMap<>();
    for (int i = 0; i < numbers.size(); i++) {
      nameByNumber.put(numbers.get(i), numbered.get(i));
    }
    Map<String, int[]> members = new LinkedHashMap<>();
    for (String key : keys) {
      members.put(key, new int[0]);
    }
    return new Groups(members, nameByNumber, subgroups);
  }

  private static void writeStrings(DataOutputStream out, Collection<String> strings)
      throws IOException {
    out.writeInt(strings.size());
    for (String string : strings) {
      out.writeUTF(string);
    }
  }

  private static List<String> readStrings(DataInputStream in) throws IOException {
    List<String> strings = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      strings.add(in.readUTF());
    }
    return List.copyOf(strings);
  }
}
