package dev.solenoid.parallel;

import java.util.function.IntPredicate;

/**
 * Moves blocks of values between the owners and the ghosts of an index map. Only neighbours talk,
 * and nothing is allocated after the first use. Arrays may be longer than the map needs. Updates of
 * different halos may overlap with each other and with any other collective call.
 */
public final class Halo {
  private final Messenger messenger;
  private final Neighbours owners;
  private final Neighbours readers;
  private final int blockSize;
  private final int bufferLength;
  private final int[] tickets;
  private final int[] returnTickets;
  private double[] doubles = new double[0];
  private float[] floats = new float[0];
  private boolean updating;

  /** A halo for {@code blockSize} consecutive values per index. Not collective. */
  public Halo(IndexMap map, int blockSize) {
    this(map, map.owners(), map.readers(), blockSize);
  }

  /** One that moves only some indices, on which owners and ghosts must agree. Not collective. */
  public Halo(IndexMap map, int blockSize, IntPredicate moved) {
    this(map, map.owners().only(moved), map.readers().only(moved), blockSize);
  }

  private Halo(IndexMap map, Neighbours owners, Neighbours readers, int blockSize) {
    if (blockSize < 1) {
      throw new IllegalArgumentException("the block size must be positive, not " + blockSize);
    }
    this.blockSize = blockSize;
    messenger = map.communicator().messenger();
    this.owners = owners;
    this.readers = readers;
    bufferLength =
        Math.multiplyExact(blockSize, Math.max(owners.indices.length, readers.indices.length));
    tickets = new int[owners.ranks.length];
    returnTickets = new int[readers.ranks.length];
  }

  /** Sends the owned entries to their ghosts; they may change afterwards. Collective. */
  public void beginUpdate(double[] values) {
    double[] buffer = doubleBuffer();
    pack(values, readers.indices, buffer);
    begin(buffer);
  }

  /** Sends the owned entries to their ghosts; they may change afterwards. Collective. */
  public void beginUpdate(float[] values) {
    float[] buffer = floatBuffer();
    pack(values, readers.indices, buffer);
    begin(buffer);
  }

  /** Waits for the update that was begun, and writes the ghost entries. Collective. */
  public void endUpdate(double[] values) {
    double[] buffer = doubleBuffer();
    end(buffer);
    int next = 0;
    for (int index : owners.indices) {
      for (int k = index * blockSize; k < (index + 1) * blockSize; k++) {
        values[k] = buffer[next++];
      }
    }
  }

  /** Waits for the update that was begun, and writes the ghost entries. Collective. */
  public void endUpdate(float[] values) {
    float[] buffer = floatBuffer();
    end(buffer);
    int next = 0;
    for (int index : owners.indices) {
      for (int k = index * blockSize; k < (index + 1) * blockSize; k++) {
        values[k] = buffer[next++];
      }
    }
  }

  /** Copies the owned entries to their ghosts. Collective. */
  public void update(double[] values) {
    beginUpdate(values);
    endUpdate(values);
  }

  /** Copies the owned entries to their ghosts. Collective. */
  public void update(float[] values) {
    beginUpdate(values);
    endUpdate(values);
  }

  /** Adds the ghost entries to their owners in order of rank, and leaves them. Collective. */
  public void addToOwners(double[] values) {
    double[] buffer = doubleBuffer();
    pack(values, owners.indices, buffer);
    returnToOwners(buffer);
    int next = 0;
    for (int index : readers.indices) {
      for (int k = index * blockSize; k < (index + 1) * blockSize; k++) {
        values[k] += buffer[next++];
      }
    }
  }

  /** Adds the ghost entries to their owners in order of rank, and leaves them. Collective. */
  public void addToOwners(float[] values) {
    float[] buffer = floatBuffer();
    pack(values, owners.indices, buffer);
    returnToOwners(buffer);
    int next = 0;
    for (int index : readers.indices) {
      for (int k = index * blockSize; k < (index + 1) * blockSize; k++) {
        values[k] += buffer[next++];
      }
    }
  }

  private void pack(double[] values, int[] indices, double[] buffer) {
    int next = 0;
    for (int index : indices) {
      for (int k = index * blockSize; k < (index + 1) * blockSize; k++) {
        buffer[next++] = values[k];
      }
    }
  }

  private void pack(float[] values, int[] indices, float[] buffer) {
    int next = 0;
    for (int index : indices) {
      for (int k = index * blockSize; k < (index + 1) * blockSize; k++) {
        buffer[next++] = values[k];
      }
    }
  }

  private double[] doubleBuffer() {
    if (doubles.length < bufferLength) {
      doubles = new double[bufferLength];
    }
    return doubles;
  }

  private float[] floatBuffer() {
    if (floats.length < bufferLength) {
      floats = new float[bufferLength];
    }
    return floats;
  }

  private void begin(Object buffer) {
    if (updating) {
      throw new IllegalStateException("the last update has not been ended");
    }
    updating = true;
    owners.expect(messenger, tickets, buffer, blockSize);
    readers.send(messenger, buffer, blockSize, true);
  }

  /** Turns the packed ghost entries into what the readers have for the owned ones. */
  private void returnToOwners(Object buffer) {
    readers.expect(messenger, returnTickets, buffer, blockSize);
    owners.send(messenger, buffer, blockSize, true);
    readers.collect(messenger, returnTickets, buffer, blockSize);
  }

  private void end(Object buffer) {
    if (!updating) {
      throw new IllegalStateException("no update has been begun");
    }
    updating = false;
    owners.collect(messenger, tickets, buffer, blockSize);
  }
}
