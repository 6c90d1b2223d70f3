package dev.solenoid.launcher;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The flags of the JVMs that run ranks. */
final class JvmFlags {
  private static final String HEAP_SHARE = "-XX:MaxRAMPercentage=";
  private static final double DEFAULT_HEAP_SHARE = 80;

  private JvmFlags() {}

  /**
   * The parent's flags, with its share of the memory divided among the JVMs of one machine. A
   * {@code -Xmx} among them outranks that share, and so holds for each JVM.
   */
  static List<String> inherit(List<String> parentFlags, int jvmsPerMachine) {
    List<String> flags = new ArrayList<>();
    double share = DEFAULT_HEAP_SHARE;
    for (String flag : parentFlags) {
      if (flag.startsWith(HEAP_SHARE)) {
        share = Double.parseDouble(flag.substring(HEAP_SHARE.length()));
      } else if (isInherited(flag)) {
        flags.add(flag);
      }
    }
    flags.add(HEAP_SHARE + share / jvmsPerMachine);
    return flags;
  }

  /**
   * Agents, debuggers and the class archive stay behind: they fit only this JVM. So do the
   * compiler's directives, whose announcement only the start script hides.
   */
  private static boolean isInherited(String flag) {
    return Stream.of("-X", "-D", "-ea", "--add-", "--enable-").anyMatch(flag::startsWith)
        && Stream.of("-Xrun", "-XX:SharedArchiveFile", "-XX:CompilerDirectivesFile")
            .noneMatch(flag::startsWith);
  }
}
