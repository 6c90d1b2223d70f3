package dev.solenoid.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A case with many of one thing, on a row of as many squares. */
public enum Crowd {
  NAMED_OUTLETS,
  OUTLETS_BY_WHERE,
  RESISTANCES,
  INFLOWS,
  BAFFLES,
  PROBES,
  CELL_GROUPS,
  OPEN_PARTS,
  ENCLOSED_PARTS;

  /** Writes the case and its mesh into a folder, and returns the case. */
  public Path write(int count, Path folder) throws IOException {
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("row.msh"), mesh(count));
    StringBuilder text = new StringBuilder("mesh = 'row.msh'\n");
    text.append(this == CELL_GROUPS ? "" : "fluid.viscosity = 1\n");
    text.append("boundary.'*'.type = 'wall'\n");
    if (this == PROBES) {
      text.append(each(count, "output.probes = [", "[%1$d.3, 0.6],") + "]\n");
    }
    if (this == CELL_GROUPS) {
      text.append(each(count, "[fluid.viscosity]\n", "cell%d = 2\n"));
      text.append(each(count, "[fluid.permeability]\n", "cell%d = 0.1\n"));
    }
    if (this == RESISTANCES) {
      text.append("[boundary.floor]\ntype = 'velocity'\nvalue = [0, 1]\n");
    } else if (this != ENCLOSED_PARTS) {
      text.append("[boundary.floor]\ntype = 'pressure'\nvalue = 1\n");
    }
    text.append(
        switch (this) {
          case NAMED_OUTLETS, OPEN_PARTS -> each(count, "", TOP + OUTLET);
          case OUTLETS_BY_WHERE ->
              each(
                  count,
                  "",
                  "[boundary.gap%1$d]\nwhere = '(y > 0.99) * (abs(x - %1$d.5) < 0.5)'\nsmooth = true\n"
                      + OUTLET);
          case RESISTANCES -> each(count, "", TOP + OUTLET + "resistance = 10\n");
          case INFLOWS -> each(count, "", TOP + "type = 'inflow'\nflow_rate = 1\n");
          case BAFFLES ->
              LID
                  + each(
                      count,
                      "",
                      "[boundary.plate%1$d]\nwhere = 'abs(x - %1$d) < 1e-6'\ntype = 'wall'\ninterior = true\n");
          case PROBES, CELL_GROUPS -> LID;
          case ENCLOSED_PARTS -> each(count, "", TOP + "type = 'velocity'\nvalue = [1, 0]\n");
        });
    return Files.writeString(folder.resolve("row.toml"), text);
  }

  private static final String TOP = "[boundary.top%d]\n";
  private static final String OUTLET = "type = 'pressure'\nvalue = 0\n";
  private static final String LID = "[boundary.lid]\nwhere = 'y > 0.999'\n" + OUTLET;

  private static String each(int count, String start, String format) {
    return IntStream.range(0, count)
        .mapToObj(i -> String.format(Locale.ROOT, format, i))
        .collect(Collectors.joining("", start, ""));
  }

  /** Gmsh's format 2.2. Separate parts leave gaps between the squares. */
  private String mesh(int count) {
    int step = this == OPEN_PARTS || this == ENCLOSED_PARTS ? 2 : 1;
    boolean tops =
        this != OUTLETS_BY_WHERE && this != PROBES && this != CELL_GROUPS && this != BAFFLES;
    List<String> names = new ArrayList<>(List.of("1 1 \"floor\""));
    List<String> elements = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int low = 2 * step * i + 1;
      int group = this == CELL_GROUPS ? i + 2 : 0;
      elements.add(element(1, 1, low, low + 2));
      elements.add(element(2, group, low, low + 2, low + 3));
      elements.add(element(2, group, low, low + 3, low + 1));
      if (tops) {
        names.add("1 " + (i + 2) + " \"top" + i + '"');
        elements.add(element(1, i + 2, low + 1, low + 3));
      } else if (group > 0) {
        names.add("2 " + group + " \"cell" + i + '"');
      }
    }
    List<String> nodes =
        IntStream.range(0, 2 * step * count + 2).mapToObj(n -> n / 2 + " " + n % 2 + " 0").toList();
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
        + section("PhysicalNames", names)
        + section("Nodes", numbered(nodes))
        + section("Elements", numbered(elements));
  }

  private static String element(int type, int group, int... nodes) {
    return IntStream.concat(IntStream.of(type, 2, group, group), Arrays.stream(nodes))
        .mapToObj(Integer::toString)
        .collect(Collectors.joining(" "));
  }

  private static List<String> numbered(List<String> lines) {
    return IntStream.range(0, lines.size()).mapToObj(i -> (i + 1) + " " + lines.get(i)).toList();
  }

  private static String section(String name, List<String> lines) {
    return "$"
        + name
        + "\n"
        + lines.size()
        + "\n"
        + String.join("\n", lines)
        + "\n$End"
        + name
        + "\n";
  }
}
