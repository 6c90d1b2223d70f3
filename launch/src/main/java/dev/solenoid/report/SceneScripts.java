package dev.solenoid.report;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.StringJoiner;

/**
 * The scripts of the view in space: ours, and the modules of three.js in data URLs, so the page
 * needs no other file.
 */
final class SceneScripts {
  private static final String THREE = "/META-INF/resources/webjars/three/0.181.1/";
  private static final String CORE = "three.core.min.js";

  /** The shaded jar has only these of the library's files. */
  private static final List<String> ADDONS =
      List.of(
          "controls/OrbitControls.js",
          "lines/LineMaterial.js",
          "lines/LineSegmentsGeometry.js",
          "lines/LineSegments2.js");

  private SceneScripts() {}

  static void write(Markup page) {
    StringJoiner map = new StringJoiner(",\n", "{\"imports\": {\n", "}}");
    map.add(
        entry(
            CORE,
            "/*\n"
                + Page.resource(THREE + "LICENSE")
                + "*/\n"
                + Page.resource(THREE + "build/" + CORE)));
    // A module in a data URL has no folder for a relative import.
    map.add(
        entry(
            "three",
            Page.resource(THREE + "build/three.module.min.js").replace("./" + CORE, CORE)));
    for (String addon : ADDONS) {
      map.add(
          entry(
              addon.substring(addon.indexOf('/') + 1),
              Page.resource(THREE + "examples/jsm/" + addon).replace("from './", "from '")));
    }
    Page.script(page, " type='importmap'", map.toString());
    Page.script(page, " type='module'", Page.resource("view.js"));
  }

  private static String entry(String name, String module) {
    return "\""
        + name
        + "\": \"data:text/javascript;base64,"
        + Base64.getEncoder().encodeToString(module.getBytes(StandardCharsets.ISO_8859_1))
        + "\"";
  }
}
