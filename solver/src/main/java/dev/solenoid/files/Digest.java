package dev.solenoid.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;

/** Short texts that tell whether an input has changed. */
public final class Digest {
  private Digest() {}

  public static String of(String text) {
    return HexFormat.of().formatHex(digest().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  public static String of(double[]... arrays) {
    return of(
        Arrays.stream(arrays)
            .flatMapToDouble(Arrays::stream)
            .mapToLong(Double::doubleToLongBits)
            .mapToObj(Long::toHexString)
            .collect(Collectors.joining(" ")));
  }

  public static String ofFile(Path file) {
    MessageDigest digest = digest();
    add(file, digest);
    return HexFormat.of().formatHex(digest.digest());
  }

  /** With SimVascular's boundaries, which lie beside their mesh. */
  public static String ofMesh(Path mesh) {
    MessageDigest digest = digest();
    add(mesh, digest);
    for (Path file :
        Draft.entries(mesh.resolveSibling("mesh-surfaces"), "(?s).*").stream().sorted().toList()) {
      digest.update(String.valueOf(file.getFileName()).getBytes(StandardCharsets.UTF_8));
      add(file, digest);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static void add(Path file, MessageDigest digest) {
    try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException leftToTheReader) {
      digest.update((byte) 0);
    }
  }

  private static MessageDigest digest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
