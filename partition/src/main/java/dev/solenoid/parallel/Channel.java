package dev.solenoid.parallel;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The messages under way from one thread rank to another, and their spare buffers. */
final class Channel {
  private final List<Message> waiting = new ArrayList<>();
  private final List<Message> spare = new ArrayList<>();
  private volatile int posted;

  /** Changes with every new message, so that a receiver can watch without taking the lock. */
  int posted() {
    return posted;
  }

  void put(int tag, Object array, int offset, int count, boolean recurring) {
    ElementType type = ElementType.of(array);
    Message message = recurring ? takeSpare(type) : null;
    if (message == null || message.capacity < count) {
      message = new Message(type, count, recurring);
    }
    message.tag = tag;
    message.count = count;
    System.arraycopy(array, offset, message.data, 0, count);
    synchronized (this) {
      waiting.add(message);
      posted++;
    }
  }

  /** Copies out the message with this tag, if it has arrived. */
  boolean take(int tag, Object array, int offset, int count) {
    Message message = takeWaiting(tag);
    if (message == null) {
      return false;
    }
    if (message.count != count || message.type != ElementType.of(array)) {
      throw new IllegalStateException(
          "the ranks are out of step: expected "
              + (count + " of " + ElementType.of(array))
              + (", but got " + message.count + " of " + message.type));
    }
    System.arraycopy(message.data, 0, array, offset, count);
    if (message.recurring) {
      synchronized (this) {
        spare.add(message);
      }
    }
    return true;
  }

  private synchronized @Nullable Message takeWaiting(int tag) {
    for (int i = 0; i < waiting.size(); i++) {
      if (waiting.get(i).tag == tag) {
        return waiting.remove(i);
      }
    }
    return null;
  }

  private synchronized @Nullable Message takeSpare(ElementType type) {
    for (int i = spare.size() - 1; i >= 0; i--) {
      if (spare.get(i).type == type) {
        return spare.remove(i);
      }
    }
    return null;
  }

  private static final class Message {
    final ElementType type;
    final Object data;
    final int capacity;
    final boolean recurring;
    int tag;
    int count;

    Message(ElementType type, int capacity, boolean recurring) {
      this.type = type;
      this.data = type.newArray(capacity);
      this.capacity = capacity;
      this.recurring = recurring;
    }
  }
}
