package dev.solenoid.mesh.io;

/** What a Gmsh file of ours says of its mesh, in a section that other programs skip. */
public enum Remark {
  /** It was opened along baffles, so its parts are meant to touch without sharing facets. */
  BAFFLES,

  /** It was refined from flat facets that seemed to stand for a round wall. */
  FLAT_FACETS;

  public static final String FLAT_FACETS_NOTE =
      "This mesh was refined from flat facets that seem to stand for a round wall. Its mesh error and error bars may not count that, and smooth = true cannot mend it. For the round shape, start from the first mesh.";

  static final String SECTION = "Solenoid";
}
