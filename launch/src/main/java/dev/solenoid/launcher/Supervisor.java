package dev.solenoid.launcher;

import dev.solenoid.launcher.Link.Frame;
import dev.solenoid.launcher.Link.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Watches over the ranks of an MPJ run through one {@link Link} each: hands out the job, prints
 * rank 0's output, and decides how the run ended. Closing it ends all ranks, wherever they are.
 */
final class Supervisor implements AutoCloseable {
  static final int START_SECONDS = 90;
  private static final long DISMISSAL_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final int HELLO_MILLIS = 60_000;

  private final int ranks;
  private final String program;
  private final List<String> arguments;
  private final String host;
  private final ServerSocket server;
  private final String token = UUID.randomUUID().toString();
  private final List<Socket> sockets = new ArrayList<>();
  private final BitSet joined = new BitSet();
  private final Map<Integer, Link> links = new HashMap<>();
  private long lastJoin = System.nanoTime();
  private int done;
  private int status;
  private boolean closed;
  private @Nullable RunFailure failure;
  private @Nullable Interruption interruption;

  /** Listens for the ranks: on loopback alone unless some run on other machines. */
  Supervisor(int ranks, String program, List<String> arguments, boolean local) throws IOException {
    this.ranks = ranks;
    this.program = program;
    this.arguments = arguments;
    InetAddress loopback = InetAddress.getLoopbackAddress();
    host = local ? loopback.getHostAddress() : InetAddress.getLocalHost().getHostName();
    server = new ServerSocket(0, ranks + 50, local ? loopback : null);
    Background.start("accept-ranks", this::acceptRanks);
  }

  /** The arguments with which {@link RankMain} finds this supervisor. */
  List<String> address() {
    return List.of(host, Integer.toString(server.getLocalPort()), token);
  }

  /**
   * Serves the ranks until all are done, and returns rank 0's status; or throws the first fault.
   */
  synchronized int await() throws InterruptedException {
    while (failure == null && done < ranks) {
      TimeUnit.SECONDS.timedWait(this, 1);
      int missing = joined.nextClearBit(0);
      if (missing < ranks && System.nanoTime() - lastJoin > START_SECONDS * 1_000_000_000L) {
        fail(
            new RunFailure(
                ("rank " + missing + " did not start within " + START_SECONDS + " seconds.")
                    + " Every machine needs Java, the same paths, and a route to "
                    + (host + ".")
                    + " For paths with letters outside ASCII, start MPJ daemons with LC_ALL=C.UTF-8."));
      }
    }
    if (failure != null) {
      throw failure;
    }
    return status;
  }

  /** Ends the run with this fault, unless it has ended already. */
  synchronized void fail(RunFailure fault) {
    if (failure == null && done < ranks && !closed) {
      failure = fault;
      notifyAll();
    }
  }

  /** Tells all ranks but the first that the run is over, and gives them a moment to go. */
  synchronized void dismissOthers() throws InterruptedException {
    links.remove(0);
    links.values().removeIf(link -> !link.sendIfOpen(Kind.END, 0));
    long start = System.nanoTime();
    while (!links.isEmpty() && System.nanoTime() - start < DISMISSAL_NANOS) {
      TimeUnit.MILLISECONDS.timedWait(this, 100);
    }
  }

  private synchronized void hold(Link first) {
    if (interruption == null && !closed) {
      interruption = new Interruption(signal -> first.sendIfOpen(Kind.SIGNAL, signal));
    }
  }

  /**
   * A process has ended early. Once the ranks are asked to stop, their links alone tell a fault.
   */
  synchronized void lose(RunFailure fault) {
    try {
      // The Ctrl-C that has ended it may still be on its way here.
      TimeUnit.MILLISECONDS.timedWait(this, interruption == null ? 0 : 300);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (interruption == null || interruption.status() == 0) {
      fail(fault);
    }
  }

  private synchronized void remember(int rank, Link link) {
    links.put(rank, link);
  }

  private synchronized void forget(int rank) {
    links.remove(rank);
    notifyAll();
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (interruption != null) {
      interruption.close();
    }
    closeQuietly(server);
    sockets.forEach(Supervisor::closeQuietly);
  }

  private void acceptRanks() {
    try {
      while (true) {
        Socket socket = server.accept();
        keep(socket);
        Background.start("rank-link", () -> serve(socket));
      }
    } catch (IOException e) {
      if (!server.isClosed()) {
        fail(new RunFailure("cannot accept the ranks' connections: " + e.getMessage()));
      }
    }
  }

  private synchronized void keep(Socket socket) {
    sockets.add(socket);
    if (closed) {
      closeQuietly(socket);
    }
  }

  private void serve(Socket socket) {
    int rank = -1;
    try {
      Link link = new Link(socket);
      socket.setSoTimeout(HELLO_MILLIS);
      Frame hello = link.receive();
      socket.setSoTimeout(0);
      if (!admit(hello)) {
        socket.close();
        return;
      }
      rank = hello.number();
      for (String argument : arguments) {
        link.send(Kind.ARGUMENT, 0, argument);
      }
      link.send(Kind.START, Faults.isDebugging() ? 1 : 0, program);
      remember(rank, link);
      while (true) {
        handle(rank, link, link.receive());
      }
    } catch (IOException e) {
      closeQuietly(socket);
      if (rank >= 0) {
        fail(RunFailure.lost("rank " + rank));
        forget(rank);
      }
    }
  }

  private synchronized boolean admit(Frame hello) {
    int rank = hello.number();
    boolean ours = hello.kind() == Kind.HELLO && hello.text().equals(token);
    if (!ours || rank < 0 || rank >= ranks || joined.get(rank)) {
      return false;
    }
    joined.set(rank);
    lastJoin = System.nanoTime();
    if (joined.cardinality() == ranks) {
      closeQuietly(server);
    }
    return true;
  }

  private void handle(int rank, Link link, Frame frame) throws IOException {
    switch (frame.kind()) {
      case OUT -> print(System.out, frame.text());
      case ERR -> print(System.err, frame.text());
      case FAULT -> fail(new RunFailure(frame.text(), frame.number()));
      case HOLD -> hold(link);
      case DONE -> finish(rank, frame.number());
      default -> throw new IOException("a rank sent " + frame.kind());
    }
  }

  /** Prints without the lock, so that a full pipe cannot keep the run from being closed. */
  private void print(PrintStream stream, String text) {
    if (isOpen()) {
      stream.print(text);
      stream.flush();
    }
  }

  private synchronized boolean isOpen() {
    return !closed;
  }

  private synchronized void finish(int rank, int rankStatus) {
    if (rank == 0) {
      status = rankStatus;
    }
    done++;
    notifyAll();
  }

  private static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException ignored) {
      // It is of no further use either way.
    }
  }
}
