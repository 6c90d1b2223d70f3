package dev.solenoid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** What a bash script did. It finds {@code $JAVA}, and this JVM's classes in {@code $CLASSPATH}. */
record Shell(int status, String output) {
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** The script goes through a file, so that its letters do not depend on this JVM's locale. */
  static Shell run(Path directory, String script) throws IOException, InterruptedException {
    Path file = Files.writeString(Files.createTempFile(directory, "script", ".sh"), script);
    ProcessBuilder builder = new ProcessBuilder("bash", "-e", file.toString());
    builder.environment().put("JAVA", JAVA);
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Process process = builder.directory(directory.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Shell(process.waitFor(), output);
  }

  static List<Path> classPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(entry -> Path.of(entry).toAbsolutePath())
        .toList();
  }
}
