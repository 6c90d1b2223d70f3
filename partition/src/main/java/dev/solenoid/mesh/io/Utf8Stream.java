package dev.solenoid.mesh.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.HexFormat;

/** Turns text that an editor saved as UTF-16 into UTF-8. */
final class Utf8Stream extends InputStream {
  private final Reader text;
  private final char[] chars = new char[1 << 12];
  private byte[] bytes = {};
  private int position;

  private Utf8Stream(InputStream in, Charset charset) {
    text = new BufferedReader(new InputStreamReader(in, charset));
  }

  /** The content without a byte-order mark; all but UTF-16 passes unchanged. */
  static InputStream of(InputStream content) throws IOException {
    byte[] head = content.readNBytes(3);
    String hex = HexFormat.of().formatHex(head);
    int mark = hex.equals("efbbbf") ? 3 : hex.matches("(fffe|feff).*") ? 2 : 0;
    PushbackInputStream in = new PushbackInputStream(content, 3);
    in.unread(head, mark, head.length - mark);
    // Without a mark, the zero half of the first letter gives the byte order.
    if (hex.matches("(fffe|..00)..")) {
      return new Utf8Stream(in, UTF_16LE);
    }
    return hex.matches("(feff|00..)..") ? new Utf8Stream(in, UTF_16BE) : in;
  }

  @Override
  public int read() throws IOException {
    return hasBytes() ? bytes[position++] & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length > 0 && !hasBytes()) {
      return -1;
    }
    int count = Math.min(length, bytes.length - position);
    System.arraycopy(bytes, position, into, offset, count);
    position += count;
    return count;
  }

  private boolean hasBytes() throws IOException {
    if (position < bytes.length) {
      return true;
    }
    int count = text.read(chars, 0, chars.length - 1);
    if (count < 0) {
      return false;
    }
    if (Character.isHighSurrogate(chars[count - 1])) {
      count += Math.max(0, text.read(chars, count, 1));
    }
    bytes = new String(chars, 0, count).getBytes(UTF_8);
    position = 0;
    return true;
  }
}
