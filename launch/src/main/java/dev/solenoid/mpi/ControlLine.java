package dev.solenoid.mpi;

import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Short texts between tasks, apart from their ranks' messages. One thread uses it. */
public final class ControlLine {
  private final MpiWorld world;
  private final MpiConstants constants;
  private final Envelope incoming;
  private boolean listening;

  ControlLine(MpiWorld world, MpiConstants constants) {
    this.world = world;
    this.constants = constants;
    incoming = world.newEnvelope(Envelope.MOST_BYTES);
  }

  /** Does not wait. A text beyond a megabyte is cut short. */
  public void send(int task, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    int length = Math.min(bytes.length, Envelope.MOST_BYTES);
    Envelope envelope = world.newEnvelope(length);
    envelope.fill(bytes, 0, length);
    world.turnstile.enter();
    try {
      envelope.startSend(length, task, 0, constants.world());
    } finally {
      world.turnstile.leave();
    }
  }

  /** The next text from any task, if one has come. Also moves all messages under way. */
  public Optional<String> poll() {
    world.turnstile.enter();
    try {
      if (!listening) {
        incoming.startReceive(constants.anySource(), 0, constants.world());
      }
      listening = !incoming.isDone();
      if (listening) {
        return Optional.empty();
      }
      byte[] bytes = new byte[incoming.receivedBytes()];
      incoming.copyTo(bytes, 0, bytes.length);
      return Optional.of(new String(bytes, StandardCharsets.UTF_8));
    } finally {
      world.turnstile.leave();
    }
  }
}
