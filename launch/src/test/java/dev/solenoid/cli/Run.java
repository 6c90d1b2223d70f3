package dev.solenoid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What one call of the command did. */
record Run(int status, String out, String err, Path folder) {
  static final Path MESHES = Path.of("..", "meshes");

  /** Calls {@code solenoid run}. */
  static Run of(Path caseFile, Path folder, int ranks, String... flags) {
    List<String> arguments =
        new ArrayList<>(
            List.of("run", caseFile.toString(), "--out", folder.toString(), "--ranks", "" + ranks));
    arguments.addAll(List.of(flags));
    return command(folder, arguments.toArray(String[]::new));
  }

  static Run command(Path folder, String... arguments) {
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try {
      System.setOut(new PrintStream(out, true, UTF_8));
      System.setErr(new PrintStream(err, true, UTF_8));
      int status = Main.execute(arguments);
      return new Run(status, out.toString(UTF_8), err.toString(UTF_8), folder);
    } finally {
      System.setOut(realOut);
      System.setErr(realErr);
    }
  }

  JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }

  /** A summary's notes, without those on the mesh error, which most tiny meshes get. */
  static List<String> notesOnInput(JsonNode summary) {
    return summary
        .required("notes")
        .valueStream()
        .map(JsonNode::asText)
        .filter(note -> !note.matches(".*(mesh_error|round wall).*"))
        .toList();
  }

  /** The summary of a run that must have succeeded. */
  JsonNode solved() throws IOException {
    assertEquals(0, status, err);
    return summary();
  }
}
