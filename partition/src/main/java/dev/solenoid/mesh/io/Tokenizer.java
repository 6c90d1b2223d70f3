package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;

/** Splits a stream into words and numbers straight from its bytes, and counts lines. */
final class Tokenizer {
  private static final int END = -1;
  private static final int LONGEST_TOKEN = 1024;
  private static final int LONGEST_SHOWN = 40;
  private static final int MOST_DIGITS = 18;

  private final InputStream in;
  private final String file;
  private final long mostBytes;
  private final byte[] buffer = new byte[1 << 16];
  private final byte[] token = new byte[LONGEST_TOKEN];
  private int position;
  private int limit;
  private int length;
  private long line = 1;
  private long bufferStart;
  private int previous;
  private boolean binary;
  private boolean legacyNames;
  private boolean lists;
  private boolean mayLackLineEnd;
  private boolean lackedLineEnd;

  /** Reads one record of a section. */
  interface Row {
    void read() throws IOException;
  }

  /** {@code mostBytes} bounds the length of the stream. */
  Tokenizer(InputStream in, String file, long mostBytes) {
    this.mostBytes = mostBytes;
    this.in = in;
    this.file = file;
  }

  String file() {
    return file;
  }

  /** Where reading has got to: a line or, in a binary file, a byte. */
  long place() {
    return binary ? bufferStart + position : line;
  }

  String describe(long place) {
    return file + (binary ? ", byte " : ":") + place;
  }

  /** For a stream that is a part of its file. */
  void startAtLine(long first) {
    line = first;
  }

  /** Declares the file binary, so that its lines mean nothing. */
  void countBytes() {
    binary = true;
  }

  /** From here on, a parenthesis is a token of its own. */
  void splitAtParentheses() {
    lists = true;
  }

  /** Supplies the last line's end if it is missing, for a format whose last token is a number. */
  void completeLastLine() {
    mayLackLineEnd = true;
  }

  /** Whether that was needed, so that the last number may have lost digits. */
  boolean lackedLineEnd() {
    return lackedLineEnd;
  }

  /** Whether some name was not UTF-8. */
  boolean sawLegacyNames() {
    return legacyNames;
  }

  InputException fault(String cause) {
    return new InputException(describe(place()) + ": " + cause);
  }

  /** Returns a count from a header, unless the whole file is too short for it. */
  int possible(long count, String what) {
    if (count < 0 || count > Math.min(mostBytes, Integer.MAX_VALUE)) {
      throw fault(
          what
              + " is given as "
              + Long.toUnsignedString(count)
              + ", more than the file can hold: it is truncated or damaged");
    }
    return (int) count;
  }

  /** The fault of having found the last token instead of {@code what}. */
  InputException unexpected(String what) throws IOException {
    if (peek() == END) {
      return truncated(what);
    }
    String shown = text().substring(0, Math.min(length, LONGEST_SHOWN)).replaceAll("[^ -~]", "?");
    return fault("expected " + what + ", but found \"" + shown + "\"");
  }

  /** The next byte, which stays unread, or -1 at the end. */
  int peek() throws IOException {
    return position < limit || refill() ? buffer[position] & 0xff : END;
  }

  /** Up to so many of the bytes that are at hand, as text. They stay unread. */
  String upcoming(int most) {
    return new String(
        buffer, position, Math.min(most, limit - position), StandardCharsets.ISO_8859_1);
  }

  /** The next byte, from 0 to 255. */
  int nextByte(String what) throws IOException {
    int next = peek();
    if (next == END) {
      throw truncated(what);
    }
    line += next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
    previous = next;
    position++;
    return next;
  }

  /** So many bytes as an unsigned number. */
  long bits(int bytes, boolean bigEndian, String what) throws IOException {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= (long) nextByte(what) << (Byte.SIZE * (bigEndian ? bytes - 1 - i : i));
    }
    return value;
  }

  /** Skips to the end of the line, which stays unread and must be there. */
  void skipLine(String what) throws IOException {
    while (!isLineEnd(peek())) {
      nextByte(what);
    }
  }

  /** Skips white space, and says whether nothing else is left. */
  boolean atEnd() throws IOException {
    int next = peek();
    for (; next != END && next <= ' '; next = peek()) {
      nextByte("white space");
    }
    previous = next;
    return next == END;
  }

  /** Skips white space and comments that start with #, and says whether anything follows. */
  boolean skipComments() throws IOException {
    return skipComments('#');
  }

  /** The same for comments that start with another sign. */
  boolean skipComments(char sign) throws IOException {
    while (!atEnd() && peek() == sign) {
      skipLine("the end of a comment");
    }
    return !atEnd();
  }

  /** Skips a count and that many lines of text, which may be empty, if a count follows. */
  void skipLines(String items) throws IOException {
    if (skipComments() && Character.isDigit(peek())) {
      for (int left = count("the number of " + items); left > 0; left--) {
        nextLine(items);
      }
      skipLine(items);
    }
  }

  /** Moves to the start of the next line. */
  void nextLine(String what) throws IOException {
    skipLine(what);
    if (nextByte(what) == '\r' && peek() == '\n') {
      nextByte(what);
    }
  }

  /** Whether a number follows on this line. */
  boolean hasNumberOnLine() throws IOException {
    while (peek() == ' ' || peek() == '\t') {
      nextByte("white space");
    }
    return Character.isDigit(peek());
  }

  /** Reads a count and that many records, with comments between them. */
  void readRows(String items, Row row) throws IOException {
    readRows(items, row, () -> surplus(items));
  }

  static String surplus(String items) {
    return "there are more " + items + " than the section announces";
  }

  /** The same, where {@code surplus} gives the cause of any numbers that are left over. */
  void readRows(String items, Row row, Supplier<String> surplus) throws IOException {
    skipComments();
    for (int left = count("the number of " + items); left > 0; left--) {
      skipComments();
      row.read();
    }
    if (skipComments() && (Character.isDigit(peek()) || peek() == '-')) {
      throw fault(surplus.get());
    }
  }

  /** The next token; {@code what} names it in errors, here and below. */
  String word(String what) throws IOException {
    readToken(what);
    return text();
  }

  /** The text up to the parenthesis that closes the present list, which stays unread. */
  String restOfList(String what) throws IOException {
    length = 0;
    for (int depth = 0; depth > 0 || peek() != ')'; ) {
      if (length == LONGEST_TOKEN) {
        throw fault(what + " has no closing parenthesis");
      }
      int next = nextByte(what);
      depth += next == '(' ? 1 : next == ')' ? -1 : 0;
      token[length++] = (byte) next;
    }
    return name().strip();
  }

  void expect(String word) throws IOException {
    if (!word(word).equals(word)) {
      throw unexpected(word);
    }
  }

  /** Skips text or binary data up to and including {@code word}, whose first letter is unique. */
  void skipPast(String word) throws IOException {
    int matched = 0;
    while (matched < word.length() || peek() > ' ') {
      int next = nextByte(word);
      if (matched < word.length() && next == word.charAt(matched)) {
        matched++;
      } else {
        matched = next == word.charAt(0) ? 1 : 0;
      }
    }
  }

  long integer(String what) throws IOException {
    readToken(what);
    int first = Decimal.signLength(token);
    // No mesh ends with an integer, so one at the end may have lost digits.
    if (length == first || length - first > MOST_DIGITS || peek() == END) {
      throw unexpected(what);
    }
    long value = 0;
    for (int i = first; i < length; i++) {
      int digit = token[i] - '0';
      if (digit < 0 || digit > 9) {
        throw unexpected(what);
      }
      value = 10 * value + digit;
    }
    return token[0] == '-' ? -value : value;
  }

  int integer(String what, int least, int most) throws IOException {
    long value = integer(what);
    if (value < least || value > most) {
      throw unexpected(what);
    }
    return (int) value;
  }

  /** A number of base 16 that is not negative. */
  int hexadecimal(String what) throws IOException {
    readToken(what);
    long value = 0;
    for (int i = 0; i < length; i++) {
      int digit = Character.digit(token[i], 16);
      value = 16 * value + digit;
      if (digit < 0 || value > Integer.MAX_VALUE) {
        throw unexpected(what);
      }
    }
    return (int) value;
  }

  int count(String what) throws IOException {
    long count = integer(what);
    if (count < 0) {
      throw unexpected(what);
    }
    return possible(count, what);
  }

  /** A finite number, correctly rounded. */
  double real(String what) throws IOException {
    readToken(what);
    return decimal(what);
  }

  /** The same, where the exponent may follow a D. */
  double fortranReal(String what) throws IOException {
    readToken(what);
    for (int i = 0; i < length; i++) {
      token[i] = token[i] == 'D' || token[i] == 'd' ? (byte) 'E' : token[i];
    }
    return decimal(what);
  }

  private double decimal(String what) throws IOException {
    double value = Decimal.parse(token, length);
    if (!Double.isFinite(value)) {
      throw unexpected(what);
    }
    return value;
  }

  /** Text between double quotes on one line. */
  String quoted(String what) throws IOException {
    if (atEnd() || peek() != '"') {
      readToken(what);
      throw unexpected(what);
    }
    position++;
    length = 0;
    for (int next = peek(); next != '"'; next = peek()) {
      if (next == END) {
        throw truncated("a closing quote");
      }
      if (isLineEnd(next) || length == LONGEST_TOKEN) {
        throw fault("the name has no closing quote");
      }
      token[length++] = buffer[position++];
    }
    position++;
    return name();
  }

  /** The rest of the line, without the white space around it. */
  String restOfLine(String what) throws IOException {
    length = 0;
    while (!isLineEnd(peek())) {
      if (length == LONGEST_TOKEN) {
        throw fault(what + " is longer than " + LONGEST_TOKEN + " bytes");
      }
      token[length++] = (byte) nextByte(what);
    }
    return name().strip();
  }

  private static boolean isParenthesis(int next) {
    return next == '(' || next == ')';
  }

  private static boolean isLineEnd(int next) {
    return next == '\n' || next == '\r';
  }

  private String name() {
    try {
      return StandardCharsets.UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(token, 0, length))
          .toString();
    } catch (CharacterCodingException notUtf8) {
      legacyNames = true;
      return new String(token, 0, length, Charset.forName("windows-1252"));
    }
  }

  /** Keeps the start of an over-long token, with a last byte that no number has. */
  private void readToken(String what) throws IOException {
    if (atEnd()) {
      throw truncated(what);
    }
    length = 0;
    for (int next = peek(); next > ' '; next = peek()) {
      if (lists && length > 0 && (isParenthesis(next) || isParenthesis(token[0]))) {
        break;
      }
      if (length < LONGEST_TOKEN) {
        token[length++] = (byte) next;
      } else {
        token[length - 1] = '?';
      }
      position++;
    }
  }

  private InputException truncated(String what) {
    return fault("the file is truncated: it ends before " + what + ". Save or copy it again.");
  }

  private String text() {
    return new String(token, 0, length, StandardCharsets.ISO_8859_1);
  }

  private boolean refill() throws IOException {
    boolean openLine = limit > 0 && !isLineEnd(buffer[limit - 1]);
    bufferStart += limit;
    position = 0;
    limit = in.readNBytes(buffer, 0, buffer.length);
    if (limit == 0 && openLine && mayLackLineEnd) {
      lackedLineEnd = true;
      buffer[limit++] = '\n';
    }
    return limit > 0;
  }
}
