package dev.solenoid.parallel;

/** What one rank has sent. Messages and bytes include those of the reductions. */
public record Traffic(long messages, long bytes, long reductions) {
  /** The traffic after an earlier reading. */
  public Traffic since(Traffic earlier) {
    return new Traffic(
        messages - earlier.messages, bytes - earlier.bytes, reductions - earlier.reductions);
  }
}
