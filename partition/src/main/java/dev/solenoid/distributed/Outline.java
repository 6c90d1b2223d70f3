package dev.solenoid.distributed;

import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.Mesh;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What every rank knows of the whole mesh.
 *
 * @param refinements how many are still to be made after distribution
 * @param cellCount the number of cells after those
 * @param facetGroups the names and numbers, without members; likewise {@code cellGroups}
 */
record Outline(
    int dimension,
    int refinements,
    long cellCount,
    int componentCount,
    List<String> boundaryNames,
    Groups facetGroups,
    Groups cellGroups) {

  static Outline of(Mesh mesh, int[] components, int refinements) {
    int componentCount = 0;
    for (int component : components) {
      componentCount = Math.max(componentCount, component + 1);
    }
    return new Outline(
        mesh.dimension(),
        refinements,
        (long) mesh.cellCount() << (mesh.dimension() * refinements),
        componentCount,
        mesh.boundaryNames(),
        emptyGroups(mesh.facetGroups().names(), mesh.facetGroups().nameByNumber()),
        emptyGroups(mesh.cellGroups().names(), mesh.cellGroups().nameByNumber()));
  }

  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(dimension);
      out.writeInt(refinements);
      out.writeLong(cellCount);
      out.writeInt(componentCount);
      writeStrings(out, boundaryNames);
      for (Groups groups : List.of(facetGroups, cellGroups)) {
        writeStrings(out, groups.names());
        writeStrings(out, groups.nameByNumber().keySet());
        writeStrings(out, groups.nameByNumber().values());
      }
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
          in.readLong(),
          in.readInt(),
          readStrings(in),
          readGroups(in),
          readGroups(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Groups readGroups(DataInputStream in) throws IOException {
    List<String> names = readStrings(in);
    List<String> numbers = readStrings(in);
    List<String> numbered = readStrings(in);
    Map<String, String> nameByNumber = new LinkedHashMap<>();
    for (int i = 0; i < numbers.size(); i++) {
      nameByNumber.put(numbers.get(i), numbered.get(i));
    }
    return emptyGroups(names, nameByNumber);
  }

  private static Groups emptyGroups(List<String> names, Map<String, String> nameByNumber) {
    Map<String, int[]> members = new LinkedHashMap<>();
    for (String name : names) {
      members.put(name, new int[0]);
    }
    return new Groups(members, nameByNumber);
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
