package dev.solenoid.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.io.MeshReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** Damages a file at random, always in the same ways. */
final class MeshMutations {
  private static final long MOST_ALLOCATED = 100L << 20;
  private static final String LIKELY = "0123456789 \n-\"<>=/A";

  private MeshMutations() {}

  /** Reading {@code mesh} must give a mesh, or name the damaged file, in little memory. */
  static void check(Path mesh, Path damaged, int trials) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    String whole = Files.readString(damaged, ISO_8859_1);
    Random random = new Random(13);
    int refusals = 0;
    for (int trial = 0; trial < trials; trial++) {
      Files.writeString(damaged, mutated(whole, random), ISO_8859_1);
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        assertTrue(MeshReader.read(mesh).measure() > 0);
      } catch (InputException e) {
        assertTrue(String.valueOf(e.getMessage()).startsWith(damaged.toString()), e.getMessage());
        refusals++;
      }
      assertTrue(threads.getCurrentThreadAllocatedBytes() - before < MOST_ALLOCATED);
    }
    Files.writeString(damaged, whole, ISO_8859_1);
    assertTrue(refusals > trials / 4, refusals + " refusals");
  }

  private static String mutated(String whole, Random random) {
    StringBuilder content = new StringBuilder(whole);
    int at = random.nextInt(whole.length());
    switch (random.nextInt(6)) {
      case 0 -> content.setLength(at);
      case 1 -> content.setCharAt(at, (char) random.nextInt(256));
      case 2 -> content.setCharAt(at, LIKELY.charAt(random.nextInt(LIKELY.length())));
      case 3 -> content.insert(at, "19999999");
      case 4 -> content.replace(at, at + 4, "ÿÿÿ" + (char) Byte.MAX_VALUE);
      default -> content.delete(at, at + random.nextInt(40));
    }
    return content.toString();
  }
}
