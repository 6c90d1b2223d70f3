package dev.solenoid.mpi;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.solenoid.parallel.Backoff;
import dev.solenoid.parallel.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** This JVM as one of MPI's tasks. The thread that creates it must also close it. */
public final class MpiWorld {
  private static final long EXIT_PATIENCE_NANOS = 1_000_000_000L;

  final Turnstile turnstile = new Turnstile();
  private final MpiLibrary library;
  private final MpiConstants constants;
  private final Set<Envelope> envelopes = ConcurrentHashMap.newKeySet();
  private final int task;
  private final int tasks;
  private long[] inboxes = new long[0];
  private volatile boolean closed;

  /** Starts MPI, which a process can do only once. Collective. */
  public MpiWorld(MpiLibrary library) {
    this.library = library;
    constants = library.constants;
    int[] answer = new int[1];
    if (MpiCalls.initThread(0, 0, MpiConstants.THREAD_SERIALIZED, answer) != 0
        || answer[0] < MpiConstants.THREAD_SERIALIZED) {
      throw new MpiException(
          library.description() + " did not start with MPI_THREAD_SERIALIZED, which Java needs.");
    }
    MpiCalls.check(MpiCalls.commSetErrhandler(constants.world(), constants.errorsReturn()));
    MpiCalls.check(MpiCalls.commRank(constants.world(), answer));
    task = answer[0];
    MpiCalls.check(MpiCalls.commSize(constants.world(), answer));
    tasks = answer[0];
    Runtime.getRuntime().addShutdownHook(new Thread(this::keepThreadsOut));
  }

  public MpiLibrary library() {
    return library;
  }

  /** This task's number, from zero. */
  public int task() {
    return task;
  }

  public int tasks() {
    return tasks;
  }

  /** Every task's value, by task. Only before {@link #connect}. Collective. */
  public int[] allGather(int value) {
    int[] all = new int[tasks];
    long type = constants.byteType();
    MpiCalls.check(
        MpiCalls.allgather(
            new int[] {value}, Integer.BYTES, type, all, Integer.BYTES, type, constants.world()));
    return all;
  }

  /**
   * A network for each of this task's ranks, of which all tasks must have equally many. Collective.
   *
   * @param largestTag used in place of the library's bound, if it is lower
   */
  public List<Network> connect(int threads, int largestTag) {
    long[] boundAddress = new long[1];
    MpiCalls.check(
        MpiCalls.commGetAttr(constants.world(), constants.tagBoundKey(), boundAddress, new int[1]));
    int bound = Math.min(largestTag, new Pointer(boundAddress[0]).getInt(0));
    long[] copies = new long[threads];
    List<Network> networks = new ArrayList<>();
    try (Memory handle = new Memory(Long.BYTES)) {
      for (int thread = 0; thread < threads; thread++) {
        MpiCalls.check(MpiCalls.commDup(constants.world(), Pointer.nativeValue(handle)));
        copies[thread] = constants.handleAt(handle);
        networks.add(new MpiNetwork(this, thread, threads, bound));
      }
    }
    inboxes = copies;
    return networks;
  }

  /** A task may open only one. */
  public ControlLine openControlLine() {
    return new ControlLine(this, constants);
  }

  /** Makes every later use of the ranks' networks throw. */
  public void barRanks() {
    turnstile.barRanks();
  }

  /** Ends MPI, whatever the ranks have left under way. Collective. */
  public void close() {
    barRanks();
    turnstile.enter();
    long[] communicators = Arrays.copyOf(inboxes, inboxes.length + 1);
    communicators[inboxes.length] = constants.world();
    new Drain(constants, communicators).complete(envelopes);
    MpiCalls.check(MpiCalls.finalizeMpi());
    closed = true;
  }

  /** Asks the starter to kill all tasks. It may return. */
  public void abort(int status) {
    barRanks();
    keepThreadsOut();
    MpiCalls.abort(constants.world(), status);
  }

  /** The communicator on which that thread of any task receives. */
  long inbox(int thread) {
    return inboxes[thread];
  }

  Envelope newEnvelope(int capacity) {
    Envelope envelope = new Envelope(capacity, constants.byteType());
    envelopes.add(envelope);
    return envelope;
  }

  /** Frees an envelope whose request is done. */
  void discard(Envelope envelope) {
    envelopes.remove(envelope);
    envelope.free();
  }

  /** After a signal, the library's destructors would otherwise run under the ranks' feet. */
  private void keepThreadsOut() {
    long start = System.nanoTime();
    while (!closed && !turnstile.tryEnter() && System.nanoTime() - start < EXIT_PATIENCE_NANOS) {
      Backoff.pause(start);
    }
  }
}
