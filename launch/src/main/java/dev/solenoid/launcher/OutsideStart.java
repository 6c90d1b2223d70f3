package dev.solenoid.launcher;

import dev.solenoid.fault.InputException;
import dev.solenoid.mpj.MpjTransport;
import dev.solenoid.parallel.Communicator;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A run whose ranks somebody else has started: srun, mpirun, or MPJ's own mpjrun. Rank 0 is also
 * the {@link Supervisor}, and alone carries the message and the exit status. The others end first,
 * with status 0, since a starter kills all tasks as soon as one fails.
 */
public final class OutsideStart {
  /** MPJ puts the rank, its settings and the device before the program's own arguments. */
  public static final int MPJ_ARGUMENTS = 3;

  private static final int POLL_MILLIS = 100;
  private static final int SPEAKER_FIRST_SECONDS = 2;

  private final int rank;
  private final @Nullable Task task;
  private final List<String> mpjArguments;

  private OutsideStart(int rank, @Nullable Task task, List<String> mpjArguments) {
    this.rank = rank;
    this.task = task;
    this.mpjArguments = mpjArguments;
  }

  /** Present if the environment says that this process is a task of srun or mpirun. */
  public static Optional<OutsideStart> asTask() {
    return Task.find(System.getenv()).map(task -> new OutsideStart(task.rank(), task, List.of()));
  }

  /** Present if the arguments of {@code main} begin with those of mpjrun. */
  public static Optional<OutsideStart> byMpjrun(String... arguments) {
    if (arguments.length < MPJ_ARGUMENTS
        || !arguments[0].matches("[0-9]{1,9}")
        || !List.of("smpdev", "niodev").contains(arguments[2])) {
      return Optional.empty();
    }
    List<String> leading = List.of(arguments).subList(0, MPJ_ARGUMENTS);
    return Optional.of(new OutsideStart(Integer.parseInt(arguments[0]), null, leading));
  }

  /** Whether this is the rank that prints. */
  public boolean isFirst() {
    return rank == 0;
  }

  /** Whether all ranks live in this JVM, so that only the first may end it. */
  public boolean sharesJvm() {
    return mpjArguments.contains("smpdev");
  }

  /**
   * Runs this rank of the program, and returns this process's exit status. Collective.
   *
   * @param ranks the number of ranks that the user asked for, if any
   * @param folder one that all ranks see
   */
  public int run(
      Class<? extends RankProgram> program,
      List<String> arguments,
      @Nullable Integer ranks,
      Path folder) {
    try {
      if (task == null) {
        return runUnderMpjrun(program.getName(), arguments, ranks);
      }
      if (ranks != null && task.contradicts(ranks)) {
        return task.speaksAgainst(ranks)
            ? Faults.report(contradiction(ranks, task.countInWords(), task.isCounted()), System.err)
            : 0;
      }
      if (ranks == null && !task.isCounted()) {
        throw new InputException(
            "PALS does not say how many tasks it has started. Give their number with --ranks.");
      }
      Task own = ranks == null ? task : task.among(ranks);
      Launch.checkJvms(own.count());
      MeetingFile meeting = new MeetingFile(folder, own);
      ClassLoader mpj = MpjHome.require().loader();
      return isFirst()
          ? leadTasks(own, meeting, mpj, program.getName(), arguments)
          : joinTasks(own, meeting, mpj);
    } catch (InputException sameOnAllRanks) {
      return isFirst() ? Faults.report(sameOnAllRanks, System.err) : 0;
    } catch (IOException e) {
      return Faults.report(new RunFailure("cannot start rank " + rank + ": " + e), System.err);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Faults.report(new RunFailure("the run was interrupted."), System.err);
    } catch (RuntimeException | Error fault) {
      return Faults.report(fault, System.err);
    }
  }

  private static InputException contradiction(int asked, String started, boolean counted) {
    return new InputException(
        ("--ranks " + asked + " contradicts the number of tasks started, " + started + ".")
            + (" Each task is one rank: "
                + (counted ? "leave --ranks out." : "give their number.")));
  }

  private int leadTasks(
      Task first, MeetingFile meeting, ClassLoader mpj, String program, List<String> arguments)
      throws IOException, InterruptedException {
    // It stays open until the JVM ends, which is how rank 0's own link ends too.
    Supervisor supervisor = new Supervisor(first.count(), program, arguments, first.onOneHost());
    Rendezvous rendezvous = new Rendezvous(first.count(), first.onOneHost());
    List<String> address = supervisor.address();
    int port = rendezvous.port();
    try (meeting) {
      meeting.write(List.of(address.get(0), address.get(1), address.get(2), "" + port));
      Background.start("rendezvous", () -> rendezvous.introduce(supervisor));
      RankMain self = RankMain.join(0, address);
      start(self, () -> open(self, mpj, Rendezvous.mpjArguments(first, address.get(0), port)));
      return lead(supervisor);
    }
  }

  private int joinTasks(Task own, MeetingFile meeting, ClassLoader mpj)
      throws InterruptedException {
    long start = System.nanoTime();
    String obstacle = "";
    while (System.nanoTime() - start < TimeUnit.SECONDS.toNanos(Supervisor.START_SECONDS)) {
      try {
        List<String> lines = meeting.read();
        if (lines.size() == 4) {
          int port = Integer.parseInt(lines.get(3));
          RankMain self = RankMain.join(rank, lines);
          start(self, () -> open(self, mpj, Rendezvous.mpjArguments(own, lines.get(0), port)));
          return follow(self);
        }
      } catch (IOException | IllegalArgumentException perhapsStale) {
        // Rank 0 has yet to replace the file of a run that was killed.
        obstacle = " (" + perhapsStale + ")";
      }
      TimeUnit.MILLISECONDS.sleep(POLL_MILLIS);
    }
    return withoutLeader(
        new RunFailure(
            ("rank 0 was not found within " + Supervisor.START_SECONDS + " seconds" + obstacle)
                + ". All tasks must see the same --out folder, and reach each other's hosts."));
  }

  private int runUnderMpjrun(String program, List<String> arguments, @Nullable Integer ranks)
      throws IOException, InterruptedException {
    CompletableFuture<RankMain> joined = new CompletableFuture<>();
    CompletableFuture.delayedExecutor(Supervisor.START_SECONDS, TimeUnit.SECONDS)
        .execute(() -> giveUpUnless(joined.isDone()));
    Communicator world =
        new Communicator(
            MpjTransport.open(
                mpjArguments.toArray(String[]::new),
                OutsideStart.class.getClassLoader(),
                (thread, fault) -> joined.join().report(fault)));
    if (ranks != null && ranks != world.size()) {
      throw contradiction(ranks, Integer.toString(world.size()), true);
    }
    Launch.checkJvms(world.size());
    boolean local = sharesJvm() || areOnOneHost(world);
    Supervisor supervisor =
        isFirst() ? new Supervisor(world.size(), program, arguments, local) : null;
    byte[] address =
        world.broadcast(
            supervisor == null
                ? null
                : String.join("\n", supervisor.address()).getBytes(StandardCharsets.UTF_8),
            0);
    RankMain self =
        RankMain.join(rank, new String(address, StandardCharsets.UTF_8).lines().toList());
    joined.complete(self);
    start(self, () -> world);
    return supervisor != null ? lead(supervisor) : follow(self);
  }

  /** MPJ waits for ever for a rank that never starts. */
  private void giveUpUnless(boolean joined) {
    if (!joined) {
      System.err.println(
          ("rank " + rank + " did not meet all others within " + Supervisor.START_SECONDS)
              + " seconds. Every machine needs Java, the same paths, and a route to the others.");
      Runtime.getRuntime().halt(1);
    }
  }

  private static boolean areOnOneHost(Communicator world) throws IOException {
    long own = InetAddress.getLocalHost().getHostName().hashCode();
    return Arrays.stream(world.allGather(own)).allMatch(host -> host == own);
  }

  private static Communicator open(RankMain self, ClassLoader mpj, List<String> arguments) {
    return new Communicator(
        MpjTransport.open(
            arguments.toArray(String[]::new), mpj, (thread, fault) -> self.report(fault)));
  }

  private static void start(RankMain self, Supplier<Communicator> world) {
    Background.start("rank", () -> self.run(world));
  }

  private static int lead(Supervisor supervisor) throws InterruptedException {
    try {
      return supervisor.await();
    } catch (RunFailure failure) {
      return Faults.report(failure, System.err);
    } finally {
      supervisor.dismissOthers();
    }
  }

  private int follow(RankMain self) throws InterruptedException {
    return self.awaitDismissal(sharesJvm()) ? 0 : withoutLeader(RunFailure.lost("rank 0"));
  }

  /** Rank 1 speaks for all, and gets time to do so before the starter kills it. */
  private int withoutLeader(RunFailure failure) throws InterruptedException {
    if (rank == 1) {
      return Faults.report(failure, System.err);
    }
    TimeUnit.SECONDS.sleep(SPEAKER_FIRST_SECONDS);
    return failure.status();
  }
}
