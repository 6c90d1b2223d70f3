package dev.solenoid.report;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.results.MeshDescription;
import dev.solenoid.scene.Scene;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The page of {@code solenoid mesh --report}: each boundary in a colour of its own. */
public final class MeshReport {
  private MeshReport() {}

  /** In UTF-8. */
  public static byte[] html(String title, Mesh mesh, MeshDescription description) {
    Markup page = Page.start(title);
    page.raw(
        "<p>The boundaries, by the names that a case gives them conditions under. A faint name is on the far side.</p>\n");
    Report.notes(page, mesh.notes());
    Scene scene = Scene.of(mesh, description.boundaries());
    SceneFigure.write(page.raw("</header>\n"), scene);
    page.raw("<h2>Boundaries</h2>\n<div class='scroll'><table class='words'>");
    for (int i = 0; i < scene.boundaries().size(); i++) {
      String name = scene.boundaries().get(i);
      page.add(
          "<tr><td><i class='swatch' style='background: {}'></i>{}</td><td>{}</td></tr>\n",
          SceneFigure.css(Colouring.ofBoundary(i)),
          name,
          description.describe(name));
    }
    page.add(
        "</table></div>\n<h2>Mesh</h2>\n<pre>{}</pre>\n",
        Stream.of(description.text().split("\n\n"))
            .filter(part -> !part.startsWith("boundaries"))
            .collect(Collectors.joining("\n\n")));
    SceneScripts.write(page);
    return Page.end(page);
  }
}
