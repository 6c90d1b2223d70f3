package dev.solenoid.output;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.files.Draft;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.GmshWriter;
import dev.solenoid.mesh.io.Remark;
import dev.solenoid.model.Statement;
import dev.solenoid.problem.Surface;
import dev.solenoid.study.Simulation;
import java.io.BufferedWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;

/** {@code adapted.msh}: a refined mesh, as the case that made it would read it again. */
public final class AdaptedFile {
  public static final String NAME = "adapted.msh";

  private AdaptedFile() {}

  /** The file's content on rank 0; that of the others has no cells. Collective. */
  public static Draft.Content of(Simulation simulation) {
    Statement statement = simulation.problem().statement();
    Mesh whole = simulation.adaptiveMesh().gather();
    Set<String> madeByRules = new HashSet<>();
    Set<Remark> remarks = EnumSet.noneOf(Remark.class);
    for (BoundaryRule rule : statement.rules(whole.dimension())) {
      if (rule.selector() instanceof FacetSelector.Where) {
        madeByRules.add(rule.selector().name());
      }
      if (rule.condition().interior()) {
        remarks.add(Remark.BAFFLES);
      }
    }
    DistributedMesh mesh = simulation.adaptiveMesh().mesh();
    if (Surface.hasGaps(mesh, false)) {
      remarks.add(Remark.FLAT_FACETS);
    }
    if (Surface.hasGaps(mesh, true)) {
      remarks.add(Remark.SMOOTHED);
    }
    // Those of the file that this mesh came from still hold.
    Arrays.stream(Remark.values())
        .filter(each -> simulation.meshNotes().contains(each.note()))
        .forEach(remarks::add);
    return file -> {
      Writer out = new BufferedWriter(Channels.newWriter(file, StandardCharsets.UTF_8));
      GmshWriter.write(whole, statement.meshing().scale(), madeByRules, remarks, out);
      out.flush();
    };
  }
}
