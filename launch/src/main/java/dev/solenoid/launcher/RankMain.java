package dev.solenoid.launcher;

import dev.solenoid.launcher.Link.Frame;
import dev.solenoid.launcher.Link.Kind;
import dev.solenoid.mpj.MpjException;
import dev.solenoid.mpj.MpjTransport;
import dev.solenoid.parallel.Communicator;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * One rank under MPJ Express. Its JVM lives exactly as long as its link to the {@link Supervisor},
 * which closes once all ranks are done or one has failed. So MPJ's {@code Finalize}, which hangs
 * after a fault, is never needed.
 */
public final class RankMain {
  private static final int CAUSE_FIRST_SECONDS = 3;
  private static final int JOIN_MILLIS = 60_000;

  private final Link link;
  private final List<String> arguments = new ArrayList<>();
  private final String program;
  private final boolean debug;

  private RankMain(Link link) throws IOException {
    this.link = link;
    Frame frame = link.receive();
    for (; frame.kind() == Kind.ARGUMENT; frame = link.receive()) {
      arguments.add(frame.text());
    }
    program = frame.text();
    debug = frame.number() != 0;
  }

  /** Takes MPJ's rank, settings and device, then the supervisor's host, port and token. */
  public static void main(String[] args) throws IOException, InterruptedException {
    RankMain rank = join(Integer.parseInt(args[0]), List.of(args).subList(3, 6));
    Thread watcher = new Thread(rank::exitWhenLinkCloses, "supervisor-link");
    watcher.start();
    rank.run(() -> rank.open(args));
    watcher.join();
  }

  /** Calls the supervisor at its host and port, with its token, and receives the job. */
  static RankMain join(int rank, List<String> address) throws IOException {
    Socket socket = new Socket();
    try {
      socket.connect(
          new InetSocketAddress(address.get(0), Integer.parseInt(address.get(1))), JOIN_MILLIS);
      socket.setSoTimeout(JOIN_MILLIS);
      Link link = new Link(socket);
      link.send(Kind.HELLO, rank, address.get(2));
      RankMain joined = new RankMain(link);
      socket.setSoTimeout(0);
      return joined;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  /**
   * Waits for the end of the run, and tells whether the supervisor lived to announce it.
   *
   * @param hangUp whether to close the link then, which otherwise lasts as long as the JVM
   */
  boolean awaitDismissal(boolean hangUp) {
    try {
      boolean dismissed = awaitEnd().kind() == Kind.END;
      if (hangUp) {
        link.close();
      }
      return dismissed;
    } catch (IOException broken) {
      return false;
    }
  }

  private Frame awaitEnd() throws IOException {
    Frame frame = link.receive();
    for (; frame.kind() == Kind.SIGNAL; frame = link.receive()) {
      Interruption.relay(frame.number());
    }
    return frame;
  }

  private Communicator open(String[] mpjArguments) {
    Communicator communicator =
        new Communicator(
            MpjTransport.open(
                mpjArguments, RankMain.class.getClassLoader(), (thread, fault) -> report(fault)));
    if (communicator.rank() == 0) {
      System.setOut(LinkOutput.printer(link, Kind.OUT));
      System.setErr(LinkOutput.printer(link, Kind.ERR));
    }
    return communicator;
  }

  /** Runs the job, and tells the supervisor how it went. Collective. */
  void run(Supplier<Communicator> world) {
    try {
      Communicator communicator = world.get();
      if (communicator.rank() == 0) {
        Interruption.announceBy(() -> link.sendIfOpen(Kind.HOLD, 0));
      }
      int status =
          Launch.instantiate(Class.forName(program).asSubclass(RankProgram.class))
              .run(communicator, List.copyOf(arguments));
      System.out.flush();
      System.err.flush();
      link.send(Kind.DONE, status, "");
    } catch (Throwable fault) {
      report(fault);
    }
  }

  void report(Throwable fault) {
    try {
      if (fault instanceof MpjException) {
        // Most likely another rank has died. Let the supervisor find that cause first.
        TimeUnit.SECONDS.sleep(CAUSE_FIRST_SECONDS);
      }
      link.send(Kind.FAULT, Faults.status(fault), Faults.message(fault, debug));
    } catch (Throwable unreportable) {
      // The supervisor reports the broken link instead.
      Runtime.getRuntime().halt(1);
    }
  }

  private void exitWhenLinkCloses() {
    try {
      awaitEnd();
    } catch (IOException closed) {
      System.exit(0);
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }
}
