package dev.solenoid.mpi;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.solenoid.parallel.ElementType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A buffer and its MPI request, off the heap so that neither moves. Whoever starts, tests or
 * cancels the request must have passed the {@link Turnstile}.
 */
final class Envelope {
  /** Longer messages go in pieces, since MPI counts in {@code int}. */
  static final int MOST_BYTES = 1 << 20;

  // The request is at offset zero.
  private static final int ANSWER = 8;
  private static final int STATUS = 16;
  private static final int DATA = 64;

  private enum State {
    IDLE,
    SENDING,
    RECEIVING
  }

  final int capacity;

  /** Whether a recurring message has used it. */
  boolean worthKeeping;

  /** While it receives a piece: of which message, and from where in it. */
  long message;

  int firstElement;

  private final long byteType;
  private final long address;
  private final Pointer memory;
  private final ByteBuffer header;
  private State state = State.IDLE;

  Envelope(int capacity, long byteType) {
    this.capacity = capacity;
    this.byteType = byteType;
    address = Native.malloc((long) DATA + capacity);
    if (address == 0) {
      throw new OutOfMemoryError("no room outside the heap for a message");
    }
    memory = new Pointer(address);
    header = memory.getByteBuffer(0, DATA).order(ByteOrder.nativeOrder());
  }

  void fill(Object array, int offset, int count) {
    switch (ElementType.of(array)) {
      case BYTE -> memory.write(DATA, (byte[]) array, offset, count);
      case LONG -> memory.write(DATA, (long[]) array, offset, count);
      case FLOAT -> memory.write(DATA, (float[]) array, offset, count);
      case DOUBLE -> memory.write(DATA, (double[]) array, offset, count);
    }
  }

  void copyTo(Object array, int offset, int count) {
    switch (ElementType.of(array)) {
      case BYTE -> memory.read(DATA, (byte[]) array, offset, count);
      case LONG -> memory.read(DATA, (long[]) array, offset, count);
      case FLOAT -> memory.read(DATA, (float[]) array, offset, count);
      case DOUBLE -> memory.read(DATA, (double[]) array, offset, count);
    }
  }

  void startSend(int bytes, int task, int tag, long communicator) {
    MpiCalls.check(
        MpiCalls.isend(address + DATA, bytes, byteType, task, tag, communicator, address));
    state = State.SENDING;
  }

  void startReceive(int task, int tag, long communicator) {
    MpiCalls.check(
        MpiCalls.irecv(address + DATA, capacity, byteType, task, tag, communicator, address));
    state = State.RECEIVING;
  }

  /** Collective. */
  void startBarrier(long communicator) {
    MpiCalls.check(MpiCalls.ibarrier(communicator, address));
    state = State.SENDING;
  }

  /** Lets MPI work, unless the request has ended already. */
  boolean isDone() {
    if (state != State.IDLE) {
      MpiCalls.check(MpiCalls.test(address, address + ANSWER, address + STATUS));
      if (header.getInt(ANSWER) != 0) {
        state = State.IDLE;
      }
    }
    return state == State.IDLE;
  }

  /** The length of the message that has just arrived. */
  int receivedBytes() {
    MpiCalls.check(MpiCalls.getCount(address + STATUS, byteType, address + ANSWER));
    return header.getInt(ANSWER);
  }

  /** The request must still be tested until it is done. */
  void cancelIfReceiving() {
    if (state == State.RECEIVING) {
      MpiCalls.check(MpiCalls.cancel(address));
    }
  }

  void free() {
    Native.free(address);
  }
}
