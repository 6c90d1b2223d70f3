package dev.solenoid.launcher;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run under MPJ Express: starts its JVMs, and leaves none behind however it ends. */
final class MpjRun {
  private static final Pattern NO_DAEMON =
      Pattern.compile("Cannot connect to the daemon at machine <(.*?)> and port <(\\d+)>");

  private final int ranks;
  private final MpjHome mpj;
  private final Supervisor supervisor;
  private final Children children;

  private MpjRun(int ranks, MpjHome mpj, Supervisor supervisor) {
    this.ranks = ranks;
    this.mpj = mpj;
    this.supervisor = supervisor;
    children = new Children(mpj);
  }

  /** Returns rank 0's status, or throws the run's first fault. */
  static int run(Launch launch, String program, List<String> arguments)
      throws IOException, InterruptedException {
    Path file = launch.machines();
    Machines machines = file == null ? null : Machines.read(file);
    MpjHome mpj = MpjHome.require();
    boolean local = machines == null || machines.areAllLoopback();
    MpjRun run =
        new MpjRun(launch.ranks(), mpj, new Supervisor(launch.ranks(), program, arguments, local));
    Thread onSignal = new Thread(run::end, "end-ranks");
    Runtime.getRuntime().addShutdownHook(onSignal);
    try {
      return run.start(launch.launcher(), machines);
    } finally {
      run.end();
      try {
        Runtime.getRuntime().removeShutdownHook(onSignal);
      } catch (IllegalStateException shuttingDown) {
        // Ctrl-C reaches the ranks too, and their end is no fault to report. The JVM halts here.
        Thread.sleep(Long.MAX_VALUE);
      }
    }
  }

  private int start(Launcher launcher, @Nullable Machines machines)
      throws IOException, InterruptedException {
    if (launcher == Launcher.MULTICORE) {
      // This device brings its own class path, with one loader for each rank.
      startMpjrun(List.of("-dev", "multicore"), jvmArguments(1, List.of()));
      return supervisor.await();
    }
    return machines == null ? runLocalJvms() : runThroughDaemons(machines);
  }

  private void end() {
    supervisor.close();
    children.close();
  }

  private int runLocalJvms() throws IOException, InterruptedException {
    try (Rendezvous rendezvous = new Rendezvous(ranks, true)) {
      List<String> jvm = new ArrayList<>(jvmArguments(ranks, mpj.libraries()));
      // First, so that the user's own setting wins.
      int cores = Math.max(1, Runtime.getRuntime().availableProcessors() / ranks);
      jvm.add(0, "-XX:ParallelGCThreads=" + cores);
      for (int rank = 0; rank < ranks; rank++) {
        List<String> command = new ArrayList<>(jvm);
        command.addAll(rendezvous.mpjArguments(rank));
        command.addAll(supervisor.address());
        String name = "rank " + rank;
        children.startJava(command, output -> supervisor.fail(explain(name, output)));
      }
      Background.start("rendezvous", () -> rendezvous.introduce(supervisor));
      return supervisor.await();
    }
  }

  private int runThroughDaemons(Machines machines) throws IOException, InterruptedException {
    // mpjrun gets a copy with nothing but addresses, because it knows no comments.
    Path hosts = Files.createTempFile("solenoid-machines", ".txt");
    hosts.toFile().deleteOnExit();
    Files.write(hosts, machines.hosts().stream().map(InetAddress::getHostAddress).toList());
    startMpjrun(
        List.of("-dev", "niodev", "-machinesfile", hosts.toString()),
        jvmArguments(machines.ranksPerHost(ranks), mpj.libraries()));
    return supervisor.await();
  }

  private void startMpjrun(List<String> device, List<String> jvm) throws IOException {
    List<String> command = new ArrayList<>();
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-jar", mpj.starter().toString()));
    command.addAll(List.of("-np", Integer.toString(ranks)));
    command.addAll(List.of("-wdir", Path.of("").toAbsolutePath().toString()));
    command.addAll(device);
    command.addAll(jvm);
    command.addAll(supervisor.address());
    children.startJava(command, output -> supervisor.lose(explain("mpjrun", output)));
  }

  /** The flags, class path and main class of a JVM that runs ranks. */
  private static List<String> jvmArguments(int jvmsPerMachine, List<Path> libraries) {
    List<String> parentFlags = ManagementFactory.getRuntimeMXBean().getInputArguments();
    Stream<Path> own =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(Path::of);
    String classPath =
        Stream.concat(own, libraries.stream())
            .map(entry -> entry.toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator));
    List<String> arguments = new ArrayList<>(JvmFlags.inherit(parentFlags, jvmsPerMachine));
    arguments.addAll(List.of("-cp", classPath, RankMain.class.getName()));
    return arguments;
  }

  /** Why a process ended before the run did, as far as its output tells. */
  private static RunFailure explain(String name, List<String> output) {
    Matcher noDaemon = NO_DAEMON.matcher(String.join("\n", output));
    if (noDaemon.find()) {
      return new RunFailure(
          ("no MPJ daemon answers on " + noDaemon.group(1) + ", port " + noDaemon.group(2))
              + ". Start one on each machine, as docs/cluster.md describes.");
    }
    if (output.isEmpty()) {
      return RunFailure.lost(name);
    }
    List<String> first = output.subList(0, Math.min(3, output.size()));
    return new RunFailure(name + " ended unexpectedly:\n  " + String.join("\n  ", first));
  }
}
