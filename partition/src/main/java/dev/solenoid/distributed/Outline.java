package dev.solenoid.distributed;

import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Period;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What every rank knows of the whole mesh.
 *
 * @param degree that of the curvature
 * @param refinements how many are still to be made after distribution
 * @param cellCount the number of cells after those
 * @param boundaryKeys the facet groups and subgroups that have exterior facets
 * @param pairCount that of the periodic facets, before those refinements
 * @param facetGroups the names and numbers, without members; likewise {@code cellGroups}
 */
record Outline(
    int dimension,
    int degree,
    int refinements,
    long cellCount,
    int componentCount,
    Set<String> boundaryKeys,
    Groups facetGroups,
    Groups cellGroups,
    List<Period> periods,
    long pairCount) {

  static Outline of(Mesh mesh, int[] components, int refinements) {
    int componentCount = 0;
    for (int component : components) {
      componentCount = Math.max(componentCount, component + 1);
    }
    return new Outline(
        mesh.dimension(),
        mesh.curvature().shape().degree(),
        refinements,
        (long) mesh.cellCount() << (mesh.dimension() * refinements),
        componentCount,
        mesh.facetGroups().keys().stream()
            .filter(key -> mesh.boundaryFacets(key).length > 0)
            .collect(Collectors.toSet()),
        mesh.facetGroups().map(members -> new int[0]),
        mesh.cellGroups().map(members -> new int[0]),
        mesh.seams().periods(),
        mesh.seams().pairCount());
  }

  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(dimension);
      out.writeInt(degree);
      out.writeInt(refinements);
      out.writeLong(cellCount);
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
