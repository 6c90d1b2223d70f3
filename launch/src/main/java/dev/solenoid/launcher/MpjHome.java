package dev.solenoid.launcher;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An installation of MPJ Express. */
public record MpjHome(Path directory) {
  /** The one in MPJ_HOME if that is set, or else the one from launch/fetch-mpj, if it is there. */
  public static Optional<MpjHome> find() {
    return Optional.of(new MpjHome(expectedDirectory())).filter(MpjHome::isComplete);
  }

  static MpjHome require() {
    return find()
        .orElseThrow(
            () ->
                new RunFailure(
                    "this launcher needs MPJ Express, and there is no complete copy in "
                        + expectedDirectory()
                        + ".\n  Run launch/fetch-mpj and leave MPJ_HOME unset, set MPJ_HOME to"
                        + " MPJ Express 0.44, or use --launcher threads."));
  }

  Path starter() {
    return directory.resolve("lib/starter.jar");
  }

  /** What a niodev rank needs on its class path. */
  List<Path> libraries() {
    List<Path> jars = new ArrayList<>();
    try (DirectoryStream<Path> found =
        Files.newDirectoryStream(directory.resolve("lib"), "{mpj.jar,log4j*.jar}")) {
      found.forEach(jars::add);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return jars;
  }

  /** Loads MPJ into a JVM that was started without it. */
  ClassLoader loader() throws MalformedURLException {
    List<URL> jars = new ArrayList<>();
    for (Path jar : libraries()) {
      jars.add(jar.toUri().toURL());
    }
    return new URLClassLoader(jars.toArray(URL[]::new), MpjHome.class.getClassLoader());
  }

  private boolean isComplete() {
    return Files.isRegularFile(starter())
        && Files.isRegularFile(directory.resolve("conf/mpjexpress.conf"))
        && libraries().size() >= 2;
  }

  private static Path expectedDirectory() {
    String chosen = System.getenv("MPJ_HOME");
    if (chosen != null && !chosen.isEmpty()) {
      return Path.of(chosen).toAbsolutePath();
    }
    Path beside = besideProgram();
    boolean usable = Files.exists(beside) || Files.isWritable(beside.resolve("..").normalize());
    return usable ? beside : inUserCache();
  }

  /** Where launch/fetch-mpj puts the copy of a read-only installation. */
  private static Path inUserCache() {
    String cache = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    String home = System.getenv().getOrDefault("HOME", "");
    return Path.of(cache.isEmpty() ? home + "/.cache" : cache, "solenoid", ".mpj").toAbsolutePath();
  }

  private static Path besideProgram() {
    try {
      // From launch/target/solenoid.jar or launch/target/classes to launch/.mpj.
      return Path.of(MpjHome.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .resolve("../../.mpj")
          .normalize();
    } catch (URISyntaxException e) {
      throw new IllegalStateException("cannot tell where the program is", e);
    }
  }
}
