package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** A page in a headless Chromium, which is driven through a pipe. */
final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * What the console showed as an error or a warning, and each request for something outside the
   * page.
   */
  final List<String> complaints = new ArrayList<>();

  private final Process process;
  private final InputStream answers;
  private String session = "";
  private int calls;
  private boolean isLoaded;

  /** Skips the test if Chromium is not on the path. */
  Browser(Path profile, boolean withWebGl) throws IOException {
    Optional<Path> chromium =
        Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .flatMap(at -> Stream.of(Path.of(at, "chromium"), Path.of(at, "chromium-browser")))
            .filter(Files::isExecutable)
            .findFirst();
    if (chromium.isEmpty()) {
      System.err.println("Skipped: the report is not rendered, as chromium is not on the PATH.");
    }
    assumeTrue(chromium.isPresent());
    List<String> command =
        new ArrayList<>(
            List.of(
                "sh",
                "-c",
                "exec \"$0\" \"$@\" 3<&0 4>&1 >&2",
                chromium.get().toString(),
                "--headless",
                "--remote-debugging-pipe",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1120,1000",
                "--user-data-dir=" + profile));
    command.addAll(
        withWebGl
            ? List.of("--use-angle=swiftshader", "--enable-unsafe-swiftshader")
            : List.of("--disable-gpu", "--disable-3d-apis"));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add("--no-sandbox");
    }
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    answers = process.getInputStream();
    String target =
        call("Target.createTarget", Map.of("url", "about:blank")).get("targetId").asText();
    session =
        call("Target.attachToTarget", Map.of("targetId", target, "flatten", true))
            .get("sessionId")
            .asText();
    for (String domain : List.of("Page", "Runtime", "Log", "Network")) {
      call(domain + ".enable", Map.of());
    }
  }

  void open(Path page) throws IOException {
    isLoaded = false;
    call("Page.navigate", Map.of("url", page.toAbsolutePath().toUri().toString()));
    while (!isLoaded) {
      receive();
    }
  }

  /** The value of some JavaScript, once any promise has settled. */
  JsonNode evaluate(String script) throws IOException {
    JsonNode answer =
        call(
            "Runtime.evaluate",
            Map.of("expression", script, "returnByValue", true, "awaitPromise", true));
    assertFalse(answer.has("exceptionDetails"), answer.toString());
    return answer.at("/result/value");
  }

  /** Moves the mouse from the middle of an element, with its button down. */
  void drag(String selector, int right, int down) throws IOException {
    JsonNode box = box(selector);
    double x = box.get("x").asDouble() + box.get("width").asDouble() / 2;
    double y = box.get("y").asDouble() + box.get("height").asDouble() / 2;
    call(
        "Input.dispatchMouseEvent",
        Map.of("type", "mousePressed", "x", x, "y", y, "button", "left", "clickCount", 1));
    for (String type : List.of("mouseMoved", "mouseReleased")) {
      call(
          "Input.dispatchMouseEvent",
          Map.of("type", type, "x", x + right, "y", y + down, "button", "left"));
    }
  }

  /** What the screen shows of an element. */
  BufferedImage picture(String selector) throws IOException {
    JsonNode box = box(selector);
    double top = box.get("y").asDouble() + evaluate("scrollY").asDouble();
    Map<String, Object> clip =
        Map.of(
            "x",
            box.get("x"),
            "y",
            top,
            "width",
            box.get("width"),
            "height",
            box.get("height"),
            "scale",
            1);
    String png =
        call(
                "Page.captureScreenshot",
                Map.of("clip", clip, "captureBeyondViewport", box.get("height").asDouble() > 800))
            .get("data")
            .asText();
    return ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(png)));
  }

  private JsonNode box(String selector) throws IOException {
    String element = "document.querySelector('" + selector + "')";
    return evaluate(
        element + ".scrollIntoView(); " + element + ".getBoundingClientRect().toJSON()");
  }

  private JsonNode call(String method, Map<String, Object> parameters) throws IOException {
    Map<String, Object> request =
        new HashMap<>(Map.of("id", ++calls, "method", method, "params", parameters));
    if (!session.isEmpty()) {
      request.put("sessionId", session);
    }
    process
        .getOutputStream()
        .write((JSON.writeValueAsString(request) + '\0').getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
    JsonNode message = receive();
    while (message.path("id").asInt() != calls) {
      message = receive();
    }
    assertFalse(message.has("error"), message.toString());
    return message.get("result");
  }

  private JsonNode receive() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int next = answers.read(); next != 0; next = answers.read()) {
      assertTrue(next > 0, "Chromium has ended");
      bytes.write(next);
    }
    JsonNode message = JSON.readTree(bytes.toByteArray());
    JsonNode about = message.path("params");
    boolean isComplaint =
        switch (message.path("method").asText()) {
          case "Runtime.exceptionThrown",
              "Runtime.consoleAPICalled",
              "Page.javascriptDialogOpening" ->
              true;
          // The software renderer warns of its own speed.
          case "Log.entryAdded" -> !about.at("/entry/text").asText().contains("Performance");
          case "Network.requestWillBeSent" ->
              !about.get("type").asText().equals("Document")
                  && !about.at("/request/url").asText().startsWith("data:");
          default -> false;
        };
    if (isComplaint) {
      complaints.add(about.toString().replaceAll("base64,[^\"]*", ""));
    }
    isLoaded |= message.path("method").asText().equals("Page.loadEventFired");
    return message;
  }

  @Override
  public void close() throws IOException {
    List<ProcessHandle> helpers = process.descendants().toList();
    try {
      // It ends with its pipe, and then tidies its temporary files.
      process.getOutputStream().close();
      process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join();
    } finally {
      process.destroyForcibly();
      helpers.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
