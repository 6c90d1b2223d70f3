package dev.solenoid.parallel;

/**
 * One rank's link to the ranks of other tasks. It is a {@link Transport} that never waits, and
 * whose messages may move only while it is called. One thread uses it.
 */
public interface Network {
  /** Like {@link Transport#send}. */
  void send(int destination, int tag, Object array, int offset, int count, boolean recurring);

  /** Like {@link Transport#post}. */
  void post(int source, int tag, ElementType type, int count);

  /** Like {@link Transport#receive}, but must be repeated with these arguments until it is true. */
  boolean tryReceive(int source, int tag, Object array, int offset, int count);

  /** Moves the messages that are being sent, and tells whether all have left. */
  boolean advanceSends();
}
