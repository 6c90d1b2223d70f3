package dev.solenoid.output;

/** The files of one grid, which stay a draft until they are published. */
interface GridFiles extends AutoCloseable {
  /**
   * Writes everything, but leaves an earlier grid in force until {@link #publish}. Collective.
   *
   * @throws java.io.UncheckedIOException on every rank, if any cannot write
   */
  void fill(LagrangeGrid grid);

  /** Puts the grid in force, in one step. For rank 0 only. */
  void publish();

  /** Removes the grid that this replaced, in any format. For rank 0 only. */
  void sweep();

  /** Removes the files unless they were published. Not collective. */
  @Override
  void close();
}
