package dev.solenoid.mesh.io;

/** What a Gmsh file of ours says of its mesh, in a section that other programs skip. */
public enum Remark {
  /** It was opened along baffles, so its parts are meant to touch without sharing facets. */
  BAFFLES(""),

  FLAT_FACETS(
      "This mesh was refined from flat facets that seem to stand for a round wall. Its mesh error and error bars may not count that, and smooth = true cannot mend it. For the round shape, start from the first mesh."),

  SMOOTHED(
      "The round walls of this mesh were built by smooth = true, from the vertices of a coarser one. Its mesh error and error bars take them as the true shape, which those of the first mesh did not."),

  LOOSE(
      "The volume of this mesh differs by more than 0.1% from that of the surface that it was made from. Its mesh error and error bars do not count that. A smaller mesh_size follows the surface more closely.");

  static final String SECTION = "Solenoid";

  private final String note;

  Remark(String note) {
    this.note = note;
  }

  /** What a reader of the file is told; empty if nothing. */
  public String note() {
    return note;
  }
}
