package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.Mesh;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Reads a mesh file, gzipped or not. The format is recognised by content, never by name. */
public final class MeshReader {
  private static final int GZIP_BUFFER = 1 << 16;

  private MeshReader() {}

  /** Reads and checks a mesh; any fault of the file is an {@link InputException}. */
  public static Mesh read(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a directory, not a mesh file");
    }
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
        InputStream content = unzipped(raw)) {
      return parse(new Tokenizer(content, file.toString())).toMesh();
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

  private static RawMesh parse(Tokenizer tokens) throws IOException {
    tokens.skipByteOrderMark();
    if (tokens.atEnd()) {
      throw tokens.fault("the mesh file is empty");
    }
    if (tokens.peek() == '$') {
      return new GmshParser(tokens).parse();
    }
    throw tokens.fault("this is not a Gmsh mesh file. " + GmshParser.HOW_TO_SAVE);
  }
}
