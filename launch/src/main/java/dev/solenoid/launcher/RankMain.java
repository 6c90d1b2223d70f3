package dev.solenoid.launcher;

import dev.solenoid.launcher.Link.Frame;
import dev.solenoid.launcher.Link.Kind;
import dev.solenoid.mpj.MpjException;
import dev.solenoid.mpj.MpjTransport;
import dev.solenoid.parallel.Communicator;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * One rank under MPJ Express. Its JVM lives exactly as long as its link to the {@link Supervisor},
 * which closes once all ranks are done or one has failed. So MPJ's {@code Finalize}, which hangs
 * after a fault, is never needed.
 */
public final class RankMain {
  private static final int CAUSE_FIRST_SECONDS = 3;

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
    Link link = new Link(new Socket(args[3], Integer.parseInt(args[4])));
    link.send(Kind.HELLO, Integer.parseInt(args[0]), args[5]);
    RankMain rank = new RankMain(link);
    Thread watcher = new Thread(rank::exitWhenLinkCloses, "supervisor-link");
    watcher.start();
    rank.run(args);
    watcher.join();
  }

  private void run(String[] mpjArguments) {
    try {
      Communicator communicator =
          new Communicator(MpjTransport.open(mpjArguments, (thread, fault) -> report(fault)));
      if (communicator.rank() == 0) {
        System.setOut(LinkOutput.printer(link, Kind.OUT));
        System.setErr(LinkOutput.printer(link, Kind.ERR));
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

  private void report(Throwable fault) {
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
      link.receive();
    } catch (IOException closed) {
      System.exit(0);
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }
}
