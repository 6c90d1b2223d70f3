package dev.solenoid.launcher;

import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntConsumer;

/**
 * While one is open, SIGTERM and Ctrl-C only ask this JVM's run to stop, so that it can save its
 * state. A second signal, some seconds after the first, ends the JVM at once. A shutdown hook would
 * not do: those of the launchers cut the ranks' connections.
 */
public final class Interruption implements AutoCloseable {
  /** A shell reports the end by a signal as this plus its number. */
  private static final int STATUS = 128;

  private static final Map<String, Integer> SIGNALS = Map.of("INT", 2, "TERM", 15);

  /** A launcher may pass on a signal that has also come directly. */
  private static final long ECHO_NANOS = 3_000_000_000L;

  private static final List<Interruption> OPEN = new CopyOnWriteArrayList<>();
  private static final Map<String, Object> EARLIER_HANDLERS = new HashMap<>();
  private static volatile Runnable announcement = () -> {};

  private final IntConsumer listener;
  private volatile int signal;
  private volatile long received;

  /** Takes what to tell of a signal's number. */
  Interruption(IntConsumer listener) {
    this.listener = listener;
    synchronized (EARLIER_HANDLERS) {
      if (OPEN.isEmpty()) {
        SIGNALS.forEach(
            (name, number) ->
                install(name, handler(number))
                    .ifPresent(earlier -> EARLIER_HANDLERS.put(name, earlier)));
      }
      OPEN.add(this);
    }
  }

  /** For a rank's program. The launcher's own process then passes its signals on. */
  public static Interruption hold() {
    Interruption held = new Interruption(number -> {});
    announcement.run();
    return held;
  }

  /** Says how this rank tells its launcher of a {@link #hold}. */
  static void announceBy(Runnable call) {
    announcement = call;
  }

  /** Takes a signal that the launcher has passed on. */
  static void relay(int number) {
    OPEN.forEach(each -> each.note(number));
  }

  /** The exit status of the signal that has come, or zero. */
  public int status() {
    return signal == 0 ? 0 : STATUS + signal;
  }

  private void note(int number) {
    if (signal == 0) {
      received = System.nanoTime();
      signal = number;
    }
  }

  private static void receive(int number) {
    for (Interruption each : OPEN) {
      if (each.signal != 0 && System.nanoTime() - each.received > ECHO_NANOS) {
        System.exit(STATUS + number);
      }
      each.note(number);
      each.listener.accept(number);
    }
  }

  // The JDK keeps sun.misc.Signal for this use, but the compiler warns of every mention of it.
  private static Optional<Object> handler(int number) {
    try {
      return Optional.of(
          Proxy.newProxyInstance(
              Interruption.class.getClassLoader(),
              new Class<?>[] {Class.forName("sun.misc.SignalHandler")},
              (proxy, method, arguments) -> {
                if (!method.getName().equals("handle")) {
                  return method.invoke(SIGNALS, arguments);
                }
                receive(number);
                return null;
              }));
    } catch (ClassNotFoundException withoutSignals) {
      return Optional.empty();
    }
  }

  /** Returns the earlier handler; none if the JVM does not let go of that signal. */
  private static Optional<Object> install(String name, Optional<Object> handler) {
    try {
      Class<?> type = Class.forName("sun.misc.Signal");
      return handler.isEmpty()
          ? handler
          : Optional.ofNullable(
              type.getMethod("handle", type, Class.forName("sun.misc.SignalHandler"))
                  .invoke(
                      null, type.getConstructor(String.class).newInstance(name), handler.get()));
    } catch (ReflectiveOperationException reserved) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    synchronized (EARLIER_HANDLERS) {
      if (OPEN.remove(this) && OPEN.isEmpty()) {
        EARLIER_HANDLERS.forEach((name, earlier) -> install(name, Optional.of(earlier)));
        EARLIER_HANDLERS.clear();
      }
    }
  }
}
