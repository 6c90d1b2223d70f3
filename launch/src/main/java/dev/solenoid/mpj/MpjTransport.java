package dev.solenoid.mpj;

import dev.solenoid.parallel.ElementType;
import dev.solenoid.parallel.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/**
 * Messages over MPJ Express, on any of its devices.
 *
 * <p>Every message is cut into chunks below MPJ's protocol switch limit, because above it two ranks
 * that write to each other can deadlock. MPJ keeps such chunks in scarce direct memory until they
 * are received, so only the first window of a long message leaves at once. A background thread
 * sends each further window when the receiver asks for it.
 */
public final class MpjTransport implements Transport {
  /** The protocol switch limit that MPJ must be started with, in bytes. It is mpjrun's default. */
  public static final int SWITCH_LIMIT = 128 * 1024;

  // MPJ adds a header, and rounds buffers up to a power of two.
  private static final int CHUNK_BYTES = SWITCH_LIMIT - 1024;
  private static final int CHUNKS_PER_WINDOW = 4;
  private static final int TAG_MASK = (1 << 29) - 1;

  private final World world;
  private final Executor background;
  private final List<Object> unfinished = new ArrayList<>();
  private final byte[] signal = new byte[1];

  private MpjTransport(World world, Thread.UncaughtExceptionHandler onFault) {
    this.world = world;
    // smpdev tells ranks apart by their thread group.
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    background =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(group, task, "long-message");
              thread.setDaemon(true);
              thread.setUncaughtExceptionHandler(onFault);
              return thread;
            });
  }

  /**
   * Joins the other ranks. Collective.
   *
   * @param arguments those of {@code main}, which begin with MPJ's rank, settings and device
   * @param loader has MPJ's classes
   * @param onFault told when the sending of a long message fails in the background
   */
  public static MpjTransport open(
      String[] arguments, ClassLoader loader, Thread.UncaughtExceptionHandler onFault) {
    try {
      return new MpjTransport(new World(arguments, loader), onFault);
    } catch (ReflectiveOperationException e) {
      throw new MpjException(e);
    }
  }

  @Override
  public int rank() {
    return world.rank;
  }

  @Override
  public int size() {
    return world.size;
  }

  @Override
  public void send(
      int destination, int tag, Object array, int offset, int count, boolean recurring) {
    unfinished.removeIf(world::isDone);
    int first = Math.min(count, window(array));
    sendWindow(destination, tag, array, offset, first, unfinished);
    if (first < count) {
      int left = count - first;
      Object rest = ElementType.of(array).newArray(left);
      System.arraycopy(array, offset + first, rest, 0, left);
      background.execute(() -> sendOnDemand(destination, tag, rest, left));
    }
  }

  @Override
  public void receive(int source, int tag, Object array, int offset, int count) {
    int chunk = chunk(array);
    int window = window(array);
    for (int done = 0; done < count; done += Math.min(chunk, count - done)) {
      if (done % window == 0 && count - done > window) {
        unfinished.removeIf(world::isDone);
        unfinished.add(world.startSend(source, demandTag(tag), signal, 0, 1));
      }
      world.receive(source, dataTag(tag), array, offset + done, Math.min(chunk, count - done));
    }
  }

  private void sendOnDemand(int destination, int tag, Object array, int count) {
    int window = window(array);
    List<Object> requests = new ArrayList<>();
    for (int done = 0; done < count; done += Math.min(window, count - done)) {
      world.receive(destination, demandTag(tag), new byte[1], 0, 1);
      requests.removeIf(world::isDone);
      sendWindow(destination, tag, array, done, Math.min(window, count - done), requests);
    }
    requests.forEach(world::await);
  }

  private void sendWindow(
      int destination, int tag, Object array, int offset, int count, List<Object> requests) {
    int chunk = chunk(array);
    for (int done = 0; done < count; done += chunk) {
      int length = Math.min(chunk, count - done);
      requests.add(world.startSend(destination, dataTag(tag), array, offset + done, length));
    }
  }

  private static int chunk(Object array) {
    return CHUNK_BYTES / ElementType.of(array).bytes();
  }

  private static int window(Object array) {
    return CHUNKS_PER_WINDOW * chunk(array);
  }

  private static int dataTag(int tag) {
    return 2 * (tag & TAG_MASK);
  }

  private static int demandTag(int tag) {
    return dataTag(tag) + 1;
  }
}
