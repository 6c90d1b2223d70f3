package dev.solenoid.casefile;

import dev.solenoid.fault.InputException;
import dev.solenoid.files.Draft;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Gets the text of a case file, in the encodings that editors write. */
public final class CaseText {
  private static final int MAX_BYTES = 64 << 20;

  /** Only a list of probes makes a case longer than this. */
  private static final int MAX_BYTES_WITHOUT_PROBES = 4 << 20;

  private CaseText() {}

  public static byte[] load(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a folder. Name a case file.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      String text = decode(bytes);
      boolean hasProbes = text.contains("probes");
      if (hasProbes && bytes.length > MAX_BYTES) {
        throw new InputException(
            file + ": a case file may have " + (MAX_BYTES >> 20) + " MB. Give fewer probes.");
      }
      if ((!hasProbes && bytes.length > MAX_BYTES_WITHOUT_PROBES)
          || text.indexOf(0) >= 0
          || text.startsWith("$MeshFormat")) {
        throw new InputException(
            file + ": this is not a case file, which is a short TOML text that names its mesh.");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": there is no such case file.", e);
    } catch (AccessDeniedException e) {
      throw new InputException(file + ": no permission to read the case file.", e);
    } catch (IOException e) {
      throw new InputException(file + ": cannot read the case file: " + e.getMessage(), e);
    }
  }

  /** The content of a table's file. */
  public static byte[] loadTable(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new InputException(
            file + " has more than the " + (MAX_BYTES >> 20) + " MB that a table may have.");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new InputException("there is no file " + file + ".", e);
    } catch (IOException e) {
      throw new InputException("cannot read " + file + ": " + Draft.reason(e) + ".", e);
    }
  }

  /** The text, with plain line ends and with plain spaces for those that word processors put. */
  public static String decode(byte[] bytes) {
    String text = characters(bytes);
    return text.substring(text.startsWith("\ufeff") ? 1 : 0)
        .replace("\r\n", "\n")
        .replace('\r', '\n')
        .replace('\u00a0', ' ')
        .replace('\u202f', ' ');
  }

  /**
   * Takes UTF-32 or UTF-16 by its mark or its zero bytes, then UTF-8 if that fits, and else
   * Windows-1252.
   */
  private static String characters(byte[] bytes) {
    int start = bytes.length < 4 ? -1 : ByteBuffer.wrap(bytes).getInt();
    if (start == 0xfffe0000 || start == 0xfeff) {
      return new String(bytes, Charset.forName("UTF-32"));
    }
    if (start >>> 16 == 0xfffe || (start & 0x00ff00ff) == 0) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    }
    if (start >>> 16 == 0xfeff || (start & 0xff00ff00) == 0) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
