package dev.solenoid.launcher;

import dev.solenoid.fault.InputException;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;

/** A small program that behaves, or misbehaves, as its first argument says. */
public final class Scenario implements RankProgram {
  /** Takes the launcher, the number of ranks, and the program's arguments. */
  public static void main(String[] args) {
    Path machines =
        System.getProperty("machines") == null ? null : Path.of(System.getProperty("machines"));
    Launch launch = new Launch(Launcher.valueOf(args[0]), Integer.parseInt(args[1]), machines);
    List<String> arguments = Arrays.asList(args).subList(2, args.length);
    boolean contract = arguments.get(0).equals("contract");
    System.exit(launch.run(contract ? CommunicatorContract.class : Scenario.class, arguments));
  }

  @Override
  public int run(Communicator c, List<String> arguments) {
    c.barrier();
    boolean last = c.rank() == c.size() - 1;
    switch (arguments.get(0)) {
      case "echo" -> {
        if (c.rank() == 0) {
          arguments.forEach(System.out::println);
          System.out.println(System.getProperty("tuning") + " in " + Path.of("").toAbsolutePath());
          System.err.print("progress");
        }
        return c.rank() == 0 ? 3 : 0;
      }
      case "bad-input" -> {
        if (last) {
          throw new InputException("case.toml:3: no good\n  try this");
        }
        // One rank is deep in a computation, and the others wait for a message.
        while (c.rank() == 1) {
          LockSupport.park();
        }
      }
      case "bad-input-amid-messages" -> {
        long[] others = LongStream.range(0, c.size()).filter(rank -> rank != c.rank()).toArray();
        Halo halo = new Halo(IndexMap.of(c, 1, new long[0]).withGhosts(others), 200_000);
        if (last) {
          throw new InputException("case.toml:3: no good\n  try this");
        }
        halo.update(new double[200_000 * c.size()]);
      }
      case "all-fail" -> throw new IllegalStateException("broken");
      case "memory" -> c.sum(new long[last ? 100_000_000 : 1].length);
      case "for-ever" -> {
        long[] pids = c.allGather(ProcessHandle.current().pid());
        if (c.rank() == 0) {
          System.out.println(pids[c.size() - 1]);
        }
        while (c.sum(1L) > 0) {
          LockSupport.parkNanos(1_000_000);
        }
      }
      default -> throw new IllegalArgumentException(arguments.get(0));
    }
    c.barrier();
    return 0;
  }
}
