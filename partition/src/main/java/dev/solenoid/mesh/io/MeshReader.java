package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.Mesh;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads a mesh file, gzipped or not. The format is recognised by content. */
public final class MeshReader {
  private static final int GZIP_BUFFER = 1 << 16;

  /** Enough for the comments that may precede the first tag of XML. */
  private static final int HEAD_BYTES = 4096;

  /** Deflate packs at most this many bytes into one. */
  private static final long LARGEST_EXPANSION = 1032;

  private MeshReader() {}

  /** Reads and checks a mesh; any fault of the file is an {@link InputException}. */
  public static Mesh read(Path file) {
    return read(file, null).mesh();
  }

  /**
   * Reads and checks a mesh, and tells what was cut.
   *
   * @param groupArray the cell array of a .vtu file that holds the groups, or null for a usual one
   */
  public static MeshFile read(Path file, @Nullable String groupArray) {
    return open(file, content -> parse(file, content, groupArray)).toMesh();
  }

  /** Reads an STL or .vtp file, whose cell array with the groups may be named. */
  public static SurfaceFile readSurface(Path file, @Nullable String groupArray) {
    return open(
        file,
        content -> {
          InputStream in = new BufferedInputStream(content);
          if (SurfaceFile.isVtp(file)) {
            return PolyData.surface(new VtkDocument(file, Utf8Stream.of(in)), groupArray);
          }
          return StlParser.parse(file, in, mostBytes(file, content));
        });
  }

  private interface Parser<T> {
    T parse(InputStream content) throws IOException;
  }

  private static <T> T open(Path file, Parser<T> parser) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a directory, not a mesh file");
    }
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
        InputStream content = unzipped(raw)) {
      T parsed = parser.parse(content);
      // Gzip compares its checksum only at the end, and Netgen's geometry may follow the mesh.
      content.transferTo(OutputStream.nullOutputStream());
      return parsed;
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": the mesh file does not exist", e);
    } catch (AccessDeniedException e) {
      throw new InputException(file + ": no permission to read the mesh file", e);
    } catch (EOFException | ZipException e) {
      throw new InputException(
          file + ": the gzip data is truncated or damaged. Copy or compress the file again.", e);
    } catch (IOException e) {
      throw new InputException(file + ": cannot read the mesh file: " + e.getMessage(), e);
    }
  }

  private static InputStream unzipped(InputStream in) throws IOException {
    in.mark(2);
    int magic = in.read() | in.read() << 8;
    in.reset();
    return magic == GZIPInputStream.GZIP_MAGIC ? new GZIPInputStream(in, GZIP_BUFFER) : in;
  }

  private static long mostBytes(Path file, InputStream content) throws IOException {
    if (!Files.isRegularFile(file)) {
      return Long.MAX_VALUE;
    }
    return Files.size(file) * (content instanceof GZIPInputStream ? LARGEST_EXPANSION : 1);
  }

  private static RawMesh parse(Path file, InputStream content, @Nullable String groupArray)
      throws IOException {
    PushbackInputStream bytes = new PushbackInputStream(content, HEAD_BYTES);
    // Medit's binary files start as UTF-16 would.
    boolean binaryMedit = MeditBinaryParser.recognises(head(bytes));
    PushbackInputStream in =
        binaryMedit ? bytes : new PushbackInputStream(Utf8Stream.of(bytes), HEAD_BYTES);
    if (VtkDocument.recognises(file.toString(), head(in))) {
      return new VtuParser(file, in, groupArray).parse();
    }
    Tokenizer tokens = new Tokenizer(in, file.toString(), mostBytes(file, content));
    RawMesh mesh = new RawMesh(tokens.file(), tokens::describe);
    if (binaryMedit) {
      new MeditBinaryParser(tokens, mesh).parse();
    } else {
      parseText(tokens, mesh, content instanceof GZIPInputStream);
    }
    if (groupArray != null) {
      throw new InputException(
          file
              + ": only a .vtu file, or a .vtp surface, has cell arrays to take the groups from. Leave out mesh_groups, or --mesh-groups.");
    }

    if (tokens.sawLegacyNames()) {
      mesh.note(
          "Some names are not UTF-8, and were read as Windows-1252. If they look wrong,"
              + " use the groups' numbers or save the file as UTF-8.");
    }
    return mesh;
  }

  /** The first bytes as text. They stay unread. */
  private static String head(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.unread(head);
    return new String(head, StandardCharsets.ISO_8859_1);
  }

  private static void parseText(Tokenizer tokens, RawMesh mesh, boolean zipped) throws IOException {
    if (tokens.atEnd()) {
      throw tokens.fault("the mesh file is empty");
    }
    String head = tokens.upcoming(ForeignFile.HEAD_BYTES);
    // Nastran's comments start with a dollar sign too.
    if (head.matches("(?s)\\$([A-Za-z].*)?")) {
      new GmshParser(tokens, mesh).parse();
      return;
    }
    if (UnvParser.recognises(head)) {
      new UnvParser(tokens, mesh).parse();
      return;
    }
    if (FluentParser.recognises(head)) {
      new FluentParser(tokens, mesh).parse();
      return;
    }
    String start = tokens.upcoming(Integer.MAX_VALUE);
    if (Su2Parser.recognises(start)) {
      new Su2Parser(tokens, mesh).parse();
      return;
    }
    if (ComsolParser.recognises(start)) {
      new ComsolParser(tokens, mesh).parse();
      return;
    }
    String signature = tokens.skipComments() ? tokens.word("the format's name") : "";
    if (signature.equals(NetgenParser.SIGNATURE)) {
      new NetgenParser(tokens, mesh).parse();
    } else if (signature.equalsIgnoreCase(MeditParser.SIGNATURE)) {
      new MeditParser(tokens, mesh).parse(head);
    } else {
      throw tokens.fault(ForeignFile.advice(tokens.file(), head, zipped));
    }
  }
}
