package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.api.Condition;
import dev.solenoid.api.Domain;
import dev.solenoid.api.Flow;
import dev.solenoid.api.Stokes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The case file and the API state the same problems, and get the same figures. */
class OneStatementTest {
  @TempDir Path folder;

  @Test
  void thePenaltyOfHdgIsTheSameInBoth() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("lid.toml"),
            """
            mesh.box = [2, 2, 2]
            fluid.viscosity = 1
            method = { scheme = "hdg", order = 1, alpha = 20 }
            boundary.zmax = { type = "velocity", value = [1, 0, 0] }
            boundary."*".type = "wall"
            output = { fields = false, report = false }
            """);
    double stated = Run.of(file, folder, 1).solved().requiredAt("/dissipation").asDouble();
    Stokes lid =
        Stokes.on(Domain.box(new int[] {2, 2, 2}, new double[] {1, 1, 1}))
            .scheme("hdg")
            .order(1)
            .boundary("zmax", Condition.velocity((x, y, z) -> new double[] {1, 0, 0}))
            .boundary("*", Condition.wall());

    assertTrue(lid.solve(1).dissipation() < 0.9 * stated, "the default penalty is smaller");
    assertEquals(stated, lid.alpha(20).solve(1).dissipation(), 1e-7 * stated);
  }

  @Test
  void everyFigureOfTheApiIsInTheSummaryUnderItsName() throws IOException {
    JsonNode summary =
        Run.of(
                Run.MESHES.resolve("filter.toml"),
                folder,
                2,
                "--order=1",
                "--set=fluid={viscosity={pillars=2e-3, '*'='1e-3 + y'}, permeability={pillars=1e-6}}",
                "--set=solver={preset='paper', restart=30, tolerance=1e-6}",
                "--set=output={fields=false, report=false}")
            .solved();
    Flow flow =
        Stokes.on(Domain.read(Run.MESHES.resolve("filter.msh.gz")).scaled(1e-3))
            .order(1)
            .viscosity("pillars", 2e-3)
            .viscosity("*", (x, y, z) -> 1e-3 + y)
            .permeability("pillars", 1e-6)
            .boundary("inlet", Condition.inflow(1e-6))
            .boundary("outlet", Condition.pressure(0))
            .boundary("wall", Condition.wall())
            .preset("paper")
            .restart(30)
            .tolerance(1e-6)
            .solve(2);
    assertEquals(summary.requiredAt("/solver/iterations").asInt(), flow.iterations());
    assertTrue(
        flow.figures().keySet().containsAll(List.of("pressure_drop", "regions.pillars.force.x")));
    flow.figures()
        .forEach(
            (name, value) -> {
              String pointer = KnownFlow.pointer(name);
              assertEquals(
                  summary.requiredAt(pointer).asDouble(), value, 1e-9 * Math.abs(value), name);
            });
  }
}
