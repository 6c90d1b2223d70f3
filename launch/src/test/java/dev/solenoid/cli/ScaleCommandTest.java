package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScaleCommandTest {
  private static final String SQUARE =
      """
      $MeshFormat
      4.1 0 8
      $EndMeshFormat
      $Nodes
      1 4 1 4
      2 1 0 4
      1
      2
      3
      4
      0 0 0
      1 0 0
      1 1 0
      0 1 0
      $EndNodes
      $Elements
      1 2 1 2
      2 1 2 2
      1 1 2 3
      2 1 3 4
      $EndElements
      """;
  private static final String CASE =
      """
      mesh = "square.msh"
      [fluid]
      viscosity = 1
      [boundary."*"]
      type = "velocity"
      value = ["y^2", "x^2"]
      """;
  private static final String HEAD =
      """
      format = 1
      case = "case.toml"
      meshes = ["square.msh"]
      cells_per_rank = 30
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeInput() throws IOException {
    Files.writeString(folder.resolve("square.msh"), SQUARE);
    Files.writeString(folder.resolve("case.toml"), CASE);
  }

  @Test
  void runsCollectsAndResumes() throws IOException {
    Run first = scale(HEAD + "ranks = [1, 4]\ncores = 4");
    assertEquals(0, first.status(), first.err());
    String[] one = cells(first, 1);
    String[] four = cells(first, 2);
    assertEquals(List.of("2", "32", "1"), List.of(one).subList(2, 5));
    assertEquals(List.of("3", "128", "4"), List.of(four).subList(2, 5));
    JsonNode summary =
        new ObjectMapper().readTree(point(first, "default-4-").resolve("summary.json").toFile());
    assertEquals(128, summary.requiredAt("/mesh/cells").asInt());
    assertEquals(summary.requiredAt("/unknowns").asText(), four[5]);
    assertEquals(summary.requiredAt("/solver/iterations").asText(), four[6]);
    double total =
        summary.requiredAt("/seconds/setup").asDouble()
            + summary.requiredAt("/seconds/solve").asDouble();
    assertEquals(total, Double.parseDouble(four[7]), 1e-6);
    assertEquals(Double.parseDouble(one[7]) / total, Double.parseDouble(four[10]), 1e-3);
    assertTrue(
        Files.exists(first.folder().resolve("efficiency.png")) || first.err().contains("No plots"));

    // A damaged point runs again; the other keeps its very times.
    Files.writeString(point(first, "default-4-").resolve("summary.json"), "{\"unknowns\": 1");
    Run resumed = scale(HEAD + "ranks = [1, 4]\ncores = 4");
    assertEquals(one[7], cells(resumed, 1)[7]);
    assertEquals(four[6], cells(resumed, 2)[6]);

    Run second = scale(HEAD + "ranks = [1, 4]\ncores = 2");
    assertEquals(one[7], cells(second, 1)[7]);
    assertEquals(List.of("", "true", "solved"), List.of(cells(second, 2)).subList(10, 13));
    assertTrue(second.out().contains("| 4* |"), second.out());
    assertFalse(Files.exists(second.folder().resolve("efficiency.png")));

    Files.writeString(folder.resolve("case.toml"), CASE + "[method]\norder = 1");
    assertTrue(Long.parseLong(cells(scale(HEAD + "ranks = [1]"), 1)[5]) < Long.parseLong(one[5]));
  }

  @Test
  void goesOnPastPointsThatFail() throws IOException {
    Run run =
        scale(
            HEAD
                + """
        ranks = [1]
        variant.broken.set = ["boundary.nowhere.type=wall"]
        variant.short.set = ["solver.max_iterations=1"]
        """);
    assertEquals(1, run.status(), run.err());
    assertTrue(run.err().contains("nowhere"), run.err());
    assertEquals("failed", cells(run, 1)[12]);
    assertEquals("not converged", cells(run, 2)[12]);
  }

  @Test
  void awkwardNamesStayText() throws IOException {
    String name = "it's a $HOME `case` {{ranks}}.toml";
    Files.writeString(folder.resolve(name), CASE);
    Files.writeString(
        folder.resolve("job.sh"), "# {{name}}\nprintf '%s\\n' {{ranks}} {{arguments}} >{{log}}\n");
    Run run =
        scale(
            HEAD.replace("case.toml", name)
                + "ranks = [16]\nbatch = \"job.sh\"\n[variant.'=1|\"a\",<b>']",
            "--submit",
            "sh");
    assertEquals(0, run.status(), run.err());
    List<String> words = Files.readAllLines(point(run, "v_1_a_b_-16-").resolve("run.log"));
    assertEquals(List.of("16", folder.toRealPath().resolve(name).toString()), words.subList(0, 2));
    assertEquals("4", words.get(words.indexOf("--refine") + 1));
    assertTrue(
        Files.readString(run.folder().resolve("results.csv")).contains("\n\"'=1|\"\"a\"\",<b>\","));
    assertTrue(run.out().contains("| =1\\|\"a\",\\<b\\> |"), run.out());
  }

  @Test
  void refusesFaultsBeforeAnythingRuns() throws IOException {
    Files.writeString(folder.resolve("odd.sh"), "{{arguments}} {{nodes}}");
    Files.writeString(folder.resolve("comment.sh"), "#SBATCH -o {{log}}\n{{arguments}}");
    String sound = HEAD + "ranks = [1]\n";
    Map<String, String> faults =
        Map.of(
            HEAD,
            "ranks is missing",
            HEAD + "ranks = []",
            "ranks is empty",
            HEAD + "ranks = [0]",
            "ranks[0] must be",
            sound.replace("format = 1", "format = 2"),
            "only format 1",
            sound.replace("square", "round"),
            "round.msh",
            sound + "core = 2",
            "Did you mean cores?",
            sound + "set = [\"refine=1\"]",
            "chooses mesh and refine",
            sound + "variant.a.set = [\"solver.preset=papr\"]",
            "paper",
            sound + "batch = \"odd.sh\"",
            "{{nodes}}",
            sound + "batch = \"comment.sh\"",
            "{{log}} cannot stand");
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      assertRefused(fault.getValue(), scale(fault.getKey()));
    }
  }

  @Test
  void refusesSizesAndTasksThatDoNotFit() throws IOException {
    Files.writeString(folder.resolve("job.sh"), "srun -n {{ranks}} solenoid run {{arguments}}");
    String sound = HEAD + "ranks = [1, 6]\n";
    String mpi = sound + "launcher = \"mpi\"\n";
    assertRefused("cells does not go with cells_per_rank", scale(sound + "cells = 100"));
    assertRefused("cells_per_rank is missing", scale(sound.replace("cells_per_rank = 30", "")));
    assertRefused("needs launcher = \"mpi\"", scale(sound + "variant.a.ranks_per_task = 2"));
    assertRefused("does not divide 6", scale(mpi + "ranks_per_task = 4\n[variant.a]\n[variant.b]"));
    assertRefused("ranks_per_task must be", scale(mpi + "ranks_per_task = 0"));
    assertRefused("{{ranks_per_task}}", scale(sound + "ranks_per_task = 2\nbatch = \"job.sh\""));
    assertRefused("--mpirun needs an experiment", scale(sound, "--mpirun", "srun"));
    assertRefused("--mpirun needs a command", scale(mpi, "--mpirun", " "));
    assertRefused("no program absent-mpirun", scale(mpi, "--mpirun", "absent-mpirun -v"));
  }

  @Test
  void scalesStronglyUnderMpirun() throws IOException {
    Path starter =
        Files.writeString(
            folder.resolve("mpirun.sh"),
            """
            printf '%s\\n' "$@"
            ranks=$(($2 * ${!#}))
            until [[ $1 == --out ]]; do shift; done
            cat >"$2/summary.json" <<END
            {"unknowns": 9, "ranks": $ranks, "solver": {"iterations": 5, "converged": true},
             "seconds": {"setup": 1, "solve": $((16 / ranks))}}
            END
            """);
    String experiment =
        HEAD.replace("cells_per_rank = 30", "cells = 500")
            + "ranks = [2, 16]\nlauncher = \"mpi\"\ncores = 16\nranks_per_task = 4";
    Run run = scale(experiment, "--mpirun", "bash " + starter);
    assertEquals(0, run.status(), run.err());
    assertEquals(List.of("512", "512"), List.of(cells(run, 1)[3], cells(run, 2)[3]));
    // From 9 s to 2 s, on eight times the ranks.
    assertEquals("0.5625", cells(run, 2)[10]);
    assertTrue(run.out().contains("| speed-up | efficiency | note |"), run.out());
    assertTrue(run.out().contains("| 1.00 | 1.00 | 4.50 | 0.56 |  |"), run.out());
    String start = "(?s)-n\n%s\n[^\n]*/solenoid\nrun\n.*\n--launcher\nmpi\n--ranks-per-task\n%s\n";
    String small = Files.readString(point(run, "default-2-").resolve("run.log"));
    assertTrue(small.matches(start.formatted(1, 2)), small);
    String large = Files.readString(point(run, "default-16-").resolve("run.log"));
    assertTrue(large.matches(start.formatted(4, 4)), large);

    // Other tasks make another point, unless it has one task either way.
    Run other = scale(experiment.replace("task = 4", "task = 8"), "--mpirun", "false");
    assertEquals(List.of("solved", "failed"), List.of(cells(other, 1)[12], cells(other, 2)[12]));
  }

  @ParameterizedTest
  @CsvSource({
    "slurm-mpi.sh, 8, --ntasks=4 --cpus-per-task=8, --launcher mpi --ranks-per-task 8",
    "pbs-mpi.sh, 8, select=4:ncpus=8:, --launcher mpi --ranks-per-task 8",
    "slurm.sh, 1, --ntasks=32, --launcher niodev",
    "pbs.sh, 1, select=32:ncpus=1:, --launcher niodev"
  })
  void theTemplatesAskForThePointsTasks(String name, int perTask, String request, String launch)
      throws Exception {
    Files.copy(Path.of("../cluster-configs", name), folder.resolve("job.sh"));
    Run run = scale(HEAD + "ranks = [32]\nbatch = \"job.sh\"\nranks_per_task = " + perTask);
    assertEquals(0, run.status(), run.err());
    Path job = point(run, "default-32-").resolve("job.sh");
    String text = Files.readString(job);
    assertTrue(text.contains(request) && text.endsWith(launch + "\n"), text);
    assertEquals(0, new ProcessBuilder("bash", "-n", job.toString()).start().waitFor());
  }

  @Test
  void theStrongExampleKeepsItsSize() throws IOException {
    Run run =
        Run.command(
            folder, "scale", "../cluster-configs/strong-cluster.toml", "--out", folder.toString());
    assertEquals(0, run.status(), run.err());
    assertEquals(List.of("2268672", "64"), List.of(cells(run, 1)).subList(3, 5));
    assertEquals(List.of("2268672", "2048"), List.of(cells(run, 6)).subList(3, 5));
  }

  private static void assertRefused(String words, Run run) {
    assertEquals(2, run.status(), run.err());
    assertEquals(1, run.err().lines().filter(line -> line.contains(words)).count(), run.err());
    assertFalse(Files.exists(run.folder()));
  }

  @Test
  void clusterExperimentsHoldThePapersLoads() throws IOException {
    for (int table = 1; table <= 4; table++) {
      Path out = folder.resolve("table" + table);
      Run run =
          Run.command(
              out,
              "scale",
              "../cluster-configs/table" + table + "-cluster.toml",
              "--out",
              out.toString());
      assertEquals(0, run.status(), run.err());
      for (String line : Files.readAllLines(out.resolve("results.csv")).stream().skip(1).toList()) {
        String[] row = line.split(",", -1);
        double load =
            row[0].contains("order-4") ? 800 : List.of(8800, 13_000, 8800, 14_000).get(table - 1);
        assertEquals(
            load, Double.parseDouble(row[3]) / Integer.parseInt(row[4]), 0.15 * load, line);
      }
    }
  }

  private Run scale(String experiment, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("experiment.toml"), experiment);
    Path out = folder.resolve("the results");
    return Run.command(
        out,
        Stream.concat(
                Stream.of("scale", file.toString(), "--out", out.toString()), Stream.of(flags))
            .toArray(String[]::new));
  }

  private static String[] cells(Run run, int line) throws IOException {
    return Files.readAllLines(run.folder().resolve("results.csv")).get(line).split(",", -1);
  }

  private static Path point(Run run, String prefix) throws IOException {
    try (Stream<Path> points = Files.list(run.folder().resolve("points"))) {
      return points
          .filter(path -> path.getFileName().toString().startsWith(prefix))
          .findAny()
          .orElseThrow();
    }
  }
}
