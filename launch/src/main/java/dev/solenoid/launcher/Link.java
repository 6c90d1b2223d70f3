package dev.solenoid.launcher;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import jdk.net.ExtendedSocketOptions;

/**
 * The connection between the supervisor and one rank. It carries what MPJ does not: arguments,
 * separate output streams, faults and the exit status. Each side ends the run when it breaks.
 */
final class Link {
  private static final int LONGEST_FRAME = 1 << 24;

  /** What a frame means. */
  enum Kind {
    /** From a rank: its number, and the run's token. */
    HELLO,
    /** To a rank: one argument of the program. */
    ARGUMENT,
    /** To a rank: the program's class, and whether faults come with a stack trace. */
    START,
    /** From rank 0: text for standard output. */
    OUT,
    /** From rank 0: text for standard error. */
    ERR,
    /** From a rank: the exit status and message of a fault. */
    FAULT,
    /** From a rank: the status that the program returned. */
    DONE,
    /** To a rank that the supervisor did not start: the run is over, and all has been said. */
    END,
    /** From rank 0: the run saves its state before a signal may end it. */
    HOLD,
    /** To rank 0: the number of such a signal. */
    SIGNAL
  }

  /** One message. */
  record Frame(Kind kind, int number, String text) {}

  private final DataInputStream in;
  private final DataOutputStream out;

  Link(Socket socket) throws IOException {
    socket.setTcpNoDelay(true);
    // A machine that loses power closes nothing. Its kernel's silence shows within 25 seconds.
    socket.setKeepAlive(true);
    if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
      socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, 5);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, 4);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, 5);
    }
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
  }

  synchronized void send(Kind kind, int number, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeByte(kind.ordinal());
    out.writeInt(number);
    out.writeInt(bytes.length);
    out.write(bytes);
    out.flush();
  }

  /** For a frame that no longer matters once the link has broken. Returns whether it was sent. */
  boolean sendIfOpen(Kind kind, int number) {
    try {
      send(kind, number, "");
      return true;
    } catch (IOException gone) {
      return false;
    }
  }

  void close() throws IOException {
    in.close();
  }

  Frame receive() throws IOException {
    int kind = in.readUnsignedByte();
    int number = in.readInt();
    int length = in.readInt();
    if (kind >= Kind.values().length || length < 0 || length > LONGEST_FRAME) {
      throw new IOException("not a frame");
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return new Frame(Kind.values()[kind], number, new String(bytes, StandardCharsets.UTF_8));
  }
}
