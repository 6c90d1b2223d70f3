package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.Mesh;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Reads a mesh file, gzipped or not. The format is recognised by content, never by name. */
public final class MeshReader {
  private static final int GZIP_BUFFER = 1 << 16;

  /** Deflate packs at most this many bytes into one. */
  private static final long LARGEST_EXPANSION = 1032;

  private MeshReader() {}

  /** Reads and checks a mesh; any fault of the file is an {@link InputException}. */
  public static Mesh read(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a directory, not a mesh file");
    }
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
        InputStream content = unzipped(raw)) {
      InputStream utf8 = Utf8Stream.of(content);
      Tokenizer tokens = new Tokenizer(utf8, file.toString(), mostBytes(file, content));
      RawMesh mesh = new RawMesh(tokens.file(), tokens::describe);
      parse(tokens, mesh, content instanceof GZIPInputStream);
      // Gzip compares its checksum only at the end, and Netgen's geometry may follow the mesh.
      content.transferTo(OutputStream.nullOutputStream());
      if (tokens.sawLegacyNames()) {
        mesh.note(
            "Some names are not UTF-8, and were read as Windows-1252. If they look wrong,"
                + " use the groups' numbers or save the file as UTF-8.");
      }
      return mesh.toMesh();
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

  private static void parse(Tokenizer tokens, RawMesh mesh, boolean zipped) throws IOException {
    if (tokens.atEnd()) {
      throw tokens.fault("the mesh file is empty");
    }
    String head = tokens.upcoming(ForeignFile.HEAD_BYTES);
    // Nastran's comments start with a dollar sign too.
    if (head.matches("(?s)\\$([A-Za-z].*)?")) {
      new GmshParser(tokens, mesh).parse();
    } else if (NetgenParser.readsSignature(tokens)) {
      new NetgenParser(tokens, mesh).parse();
    } else {
      throw tokens.fault(ForeignFile.advice(tokens.file(), head, zipped));
    }
  }
}
