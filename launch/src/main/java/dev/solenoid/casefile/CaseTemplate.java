package dev.solenoid.casefile;

import dev.solenoid.cad.Drawing;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.surface.ClosedSurface;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A first case file for a mesh, which runs as it is. */
public final class CaseTemplate {
  private static final String BODY =
      """
      # A case for Solenoid. Use any consistent units; paths are relative to this file.
      mesh = %s%s
      # refine = 1    # uniform refinements
      # scale = 1e-3  # a factor on the coordinates

      [fluid]
      viscosity = 1e-3  # dynamic: a number, an expression in x y z shear_rate, or a table by cell group
      # density = 1000  # adds inertia
      # convection = false  # leaves its convective term out
      # force = %s  # per volume
      # permeability = 1e-9  # porous drag; like the viscosity, with inf for free fluid

      [method]
      order = 2
      # curved = false  # takes only the corners of curved cells
      # pointwise = true  # takes a varying viscosity or permeability at quadrature points

      # Every exterior facet needs one condition. The types below are guesses from the names.
      #   slip
      #   wall                and interior = true for a baffle
      #   velocity, traction  with value = %s
      #   pressure            with value = 0, and perhaps resistance = 1e8, capacitance, distal_resistance and backflow
      #   inflow              with flow_rate = 1e-6
      #   periodic            with partner = "NAME", which then has no table, and perhaps pressure_drop = 1
      # smooth = true rounds a boundary of flat facets, unless it is periodic; false says that they are the true shape.
      %s
      [solver]
      tolerance = 1e-8
      # linear = "direct"  # a factorisation, or "iterative"; by default, whichever should be quicker

      # [time]  # makes the flow unsteady; values and forces may then use t
      # end = 1
      # initial = "steady"  # by default "rest"; or a velocity
      # average_from = 0.5  # where the statistics begin
      # flow = "steady"  # solves the flow once, and steps only the scalars

      # [scalars.c]  # a species or a temperature; its name may stand in sources, the force and the viscosity
      # diffusivity = 1e-9  # like the viscosity; for heat the conductivity, with a capacity
      # source = "-0.1 * c"
      # [scalars.c.boundary."*"]  # by a boundary's name: a value, a flux, or a transfer with a value
      # value = 1

      # [particles.tracers]  # beads also have a diameter, a density and perhaps gravity
      # from = "NAME"  # an inlet; or else points
      # count = 1000

      [accuracy]
      # estimate = true  # an error bar for each figure, from a second solve at the next order
      # target = 1e-3    # refine until the bars are below this share of their figures
      # figures = ["dissipation"]  # the figures that the target is for, by their paths in summary.json

      [output]
      # format = "linear"  # one solution.vtu with linear cells, for stream tracers and meshio
      # probes = [%s]
      # every = 0.1  # under [time], the time between fields
      # torque_about = %s

      # [output.lines.diagonal]  # writes lines/diagonal.csv, and a plot in the report
      # from = %s
      # to = %s
      # points = 101%s
      """;

  private static final String SLICE =
      """

      # [output.slices.cut]  # in place of the report's three slices through the fastest flow
      # point = %s
      # normal = [1, 0, 0]""";

  private CaseTemplate() {}

  public static String of(Path file, Mesh mesh) {
    String zero = mesh.dimension() == 2 ? "[0, 0]" : "[0, 0, 0]";
    return BODY.formatted(
        quoted(file.toString()),
        Drawing.isNamed(file)
            ? "\n# mesh_size = 0.1  # the greatest size of a cell, before scale (in millimetres for a STEP file)"
            : "",
        zero,
        zero,
        boundaries(mesh),
        point(mesh, x -> mesh.cellCentre(0, x)),
        zero,
        point(mesh, x -> coordinates(mesh, x).min().orElseThrow()),
        point(mesh, x -> coordinates(mesh, x).max().orElseThrow()),
        mesh.dimension() == 2 ? "" : SLICE.formatted(point(mesh, x -> mesh.cellCentre(0, x))));
  }

  private static String point(Mesh mesh, IntToDoubleFunction coordinate) {
    return IntStream.range(0, mesh.dimension())
        .mapToObj(x -> Wording.number(coordinate.applyAsDouble(x)))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private static DoubleStream coordinates(Mesh mesh, int axis) {
    return IntStream.range(0, mesh.vertexCount()).mapToDouble(v -> mesh.coordinate(v, axis));
  }

  private static String boundaries(Mesh mesh) {
    StringBuilder text = new StringBuilder();
    BitSet covered = new BitSet();
    for (String name : mesh.boundaryNames()) {
      int[] facets = mesh.boundaryFacets(name);
      String heading = heading(name);
      if (Arrays.stream(facets).anyMatch(covered::get)) {
        text.append("\n# ").append(heading).append(" overlaps a group above.\n");
      } else {
        Arrays.stream(facets).forEach(covered::set);
        text.append(table(heading, facets.length, guess(name.toLowerCase(Locale.ROOT))));
        text.append(subgroups(mesh, name));
      }
    }
    for (String name : mesh.facetGroups().names()) {
      if (mesh.boundaryFacets(name).length == 0) {
        text.append("\n# This group lies inside the mesh. To make it a baffle:\n# ")
            .append(heading(name))
            .append("\n# type = \"wall\"\n# interior = true\n");
      }
    }
    long rest =
        IntStream.range(0, mesh.facetCount())
            .filter(facet -> mesh.isExterior(facet) && !covered.get(facet))
            .count();
    return text + (rest == 0 ? "" : table("[boundary.\"*\"]", rest, guess("")));
  }

  private static String heading(String name) {
    return "[boundary." + (name.matches("[\\w-]+") ? name : quoted(name)) + "]";
  }

  /** Offers the numbers that a placeholder name hides. */
  private static String subgroups(Mesh mesh, String name) {
    Groups groups = mesh.facetGroups();
    List<String> lines = new ArrayList<>();
    for (String number : groups.subgroups()) {
      int facets =
          name.equals(groups.nameByNumber().get(number)) ? mesh.boundaryFacets(number).length : 0;
      if (facets > 0) {
        lines.add("# [boundary." + number + "]  # " + Wording.count(facets, "facet") + "\n");
      }
    }
    return lines.size() < 2
        ? ""
        : "# These have no name. To treat them apart, use their numbers in place of this table:\n"
            + String.join("", lines);
  }

  private static String table(String heading, long facets, String condition) {
    return "\n" + heading + "  # " + Wording.count(facets, "facet") + "\n" + condition;
  }

  private static String guess(String name) {
    // The largest of a surface's ends is most likely its inlet.
    boolean inlet = name.matches("(?s).*in(let|flow).*|in|" + ClosedSurface.END + 1);
    boolean outlet =
        name.matches("(?s).*out(let|flow).*|out")
            || (!inlet && name.matches(ClosedSurface.END + "\\d+"));
    if (outlet || inlet) {
      return "type = \"pressure\"\nvalue = " + (outlet ? 0 : 1) + "\n";
    }
    return name.contains("symm") ? "type = \"slip\"\n" : "type = \"wall\"\n";
  }

  private static String quoted(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (Character.isISOControl(next)) {
        quoted.append(String.format(Locale.ROOT, "\\u%04x", (int) next));
      } else {
        quoted.append(next == '"' || next == '\\' ? "\\" : "").append(next);
      }
    }
    return quoted.append('"').toString();
  }
}
