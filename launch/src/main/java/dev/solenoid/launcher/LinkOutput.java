package dev.solenoid.launcher;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;

/** Passes what rank 0 prints to the supervisor, as text, so that it gets the user's encoding. */
final class LinkOutput extends OutputStream {
  private static final int CAPACITY = 8192;

  private final Link link;
  private final Link.Kind kind;
  private final ByteBuffer bytes = ByteBuffer.allocate(CAPACITY);
  private final CharBuffer text = CharBuffer.allocate(CAPACITY);
  private final CharsetDecoder decoder =
      StandardCharsets.UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);

  private LinkOutput(Link link, Link.Kind kind) {
    this.link = link;
    this.kind = kind;
  }

  static PrintStream printer(Link link, Link.Kind kind) {
    return new PrintStream(new LinkOutput(link, kind), true, StandardCharsets.UTF_8);
  }

  @Override
  public void write(int value) throws IOException {
    if (!bytes.hasRemaining()) {
      flush();
    }
    bytes.put((byte) value);
  }

  @Override
  public void write(byte[] values, int offset, int length) throws IOException {
    for (int i = 0; i < length; i++) {
      write(values[offset + i]);
    }
  }

  @Override
  public void flush() throws IOException {
    // The bytes of a character that is not yet complete stay in the buffer.
    decoder.decode(bytes.flip(), text.clear(), false);
    bytes.compact();
    if (text.flip().hasRemaining()) {
      link.send(kind, 0, text.toString());
    }
  }
}
