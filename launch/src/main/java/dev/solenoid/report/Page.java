package dev.solenoid.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The frame of every HTML page: one file that needs no network, and may run no script but its own.
 */
final class Page {
  /** Marks the program's own scripts. No name in a mesh can foresee it. */
  private static final String NONCE = Long.toHexString(ThreadLocalRandom.current().nextLong());

  private Page() {}

  /**
   * Adds one of the program's own scripts, with some attributes. The modules that it imports may
   * run too.
   */
  static void script(Markup page, String attributes, String text) {
    page.raw("<script nonce='" + NONCE + "'").raw(attributes).raw(">").raw(text).raw("</script>\n");
  }

  /** Starts a page, and leaves its header open. */
  static Markup start(String title) {
    return new Markup()
        .raw(
            """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'nonce-%s'">
            <style>
            %s</style>
            """
                .formatted(NONCE, resource("report.css")))
        .add("<title>{} – Solenoid</title></head>\n<body><header><h1>{}</h1>\n", title, title);
  }

  /** The whole page, in UTF-8. */
  static byte[] end(Markup page) {
    return page.raw("</body></html>\n").bytes();
  }

  /** A file of the jar, with a character for each byte. */
  static String resource(String name) {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
