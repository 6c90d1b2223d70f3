package dev.solenoid.report;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Writes PNG images with a palette. ImageIO would load AWT, which small runtimes lack. */
final class Png {
  private static final long SIGNATURE = 0x89504e470d0a1a0aL;

  private Png() {}

  /**
   * The image as a data URL.
   *
   * @param pixels places in {@code colours}, row by row from the bottom
   */
  static String dataUrl(int width, int height, byte[] pixels, int[] colours) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(ByteBuffer.allocate(8).putLong(SIGNATURE).array());
    byte[] eightBitsWithPalette = {8, 3, 0, 0, 0};
    chunk(
        file,
        "IHDR",
        ByteBuffer.allocate(13).putInt(width).putInt(height).put(eightBitsWithPalette).array());
    ByteBuffer palette = ByteBuffer.allocate(3 * colours.length);
    for (int colour : colours) {
      palette.put((byte) (colour >> 16)).putShort((short) colour);
    }
    chunk(file, "PLTE", palette.array());
    // Each row starts with its filter, which is 0 for none.
    byte[] rows = new byte[(width + 1) * height];
    for (int row = 0; row < height; row++) {
      System.arraycopy(pixels, (height - 1 - row) * width, rows, row * (width + 1) + 1, width);
    }
    chunk(file, "IDAT", deflate(rows));
    chunk(file, "IEND", new byte[0]);
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(file.toByteArray());
  }

  private static byte[] deflate(byte[] data) {
    Deflater deflater = new Deflater(4);
    deflater.setInput(data);
    deflater.finish();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 14];
    while (!deflater.finished()) {
      packed.write(buffer, 0, deflater.deflate(buffer));
    }
    deflater.end();
    return packed.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length);
    chunk.putInt(data.length).put(type.getBytes(US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, 4 + data.length);
    file.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }
}
