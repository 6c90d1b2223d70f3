package dev.solenoid.parallel;

/**
 * Carries slices of primitive arrays (see {@link ElementType}) between two different ranks. One
 * thread uses it. A rank must begin to receive another's messages, by {@link #post} or {@link
 * #receive}, in the order of their sending. Ending all ranks after a fault is the job of whoever
 * started them.
 */
public interface Transport {
  /** This rank's number, from zero. */
  int rank();

  /** The number of ranks. */
  int size();

  /**
   * Sends a copy of a slice that is not empty, without waiting for the receiver.
   *
   * @param tag not negative; tells the message from the others under way to that rank
   * @param recurring whether such messages will be sent often, so that buffers are worth keeping
   */
  void send(int destination, int tag, Object array, int offset, int count, boolean recurring);

  /**
   * Announces a later {@link #receive} of a recurring message, so that it can land while the rank
   * works. A transport that keeps early messages anyway does nothing.
   */
  default void post(int source, int tag, ElementType type, int count) {}

  /** Waits for the message with this tag, which must have exactly this type and count. */
  void receive(int source, int tag, Object array, int offset, int count);
}
