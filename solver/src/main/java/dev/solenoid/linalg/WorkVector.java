package dev.solenoid.linalg;

import dev.solenoid.parallel.Halo;

/**
 * A rank's part of a vector, in either precision, so that one preconditioner serves both. The array
 * of the other precision is empty.
 */
public final class WorkVector {
  private static final float[] NO_FLOATS = {};
  private static final double[] NO_DOUBLES = {};
  private static final int CACHE_LINE = 64;

  private final float[] floats;
  private final double[] doubles;

  /** What {@link #prefetch} has read. Without it, the compiler would drop the reading. */
  @SuppressWarnings("unused")
  private double prefetched;

  private WorkVector(float[] floats, double[] doubles) {
    this.floats = floats;
    this.doubles = doubles;
  }

  public static WorkVector zeros(Precision precision, long length) {
    return precision == Precision.SINGLE
        ? new WorkVector(Storage.floats(length), NO_DOUBLES)
        : of(Storage.doubles(length));
  }

  /** A view of an array from {@link Storage}. */
  public static WorkVector of(double[] values) {
    return new WorkVector(NO_FLOATS, values);
  }

  public boolean isSingle() {
    return floats.length > 0;
  }

  float[] floats() {
    return floats;
  }

  /** The entries of a vector in double precision. */
  public double[] doubles() {
    if (isSingle()) {
      throw new IllegalStateException("this vector is in single precision");
    }
    return doubles;
  }

  public double get(int index) {
    return isSingle() ? floats[index] : doubles[index];
  }

  public void set(int index, double value) {
    if (isSingle()) {
      floats[index] = (float) value;
    } else {
      doubles[index] = value;
    }
  }

  public void add(int index, double value) {
    set(index, get(index) + value);
  }

  /** Brings a range of entries into the cache. Java has no other way than to read them. */
  public void prefetch(int from, int to) {
    double sum = 0;
    for (int i = from; i < to && isSingle(); i += CACHE_LINE / Float.BYTES) {
      sum += floats[i];
    }
    for (int i = from; i < to && !isSingle(); i += CACHE_LINE / Double.BYTES) {
      sum += doubles[i];
    }
    prefetched = sum;
  }

  /** Zeros a range of entries. */
  public void clear(int from, int to) {
    if (isSingle()) {
      Storage.clear(floats, from, to);
    } else {
      Storage.clear(doubles, from, to);
    }
  }

  /** Zeros all entries from one on. */
  public void clearFrom(int first) {
    clear(first, Math.max(floats.length, doubles.length));
  }

  public void clear() {
    clearFrom(0);
  }

  /** Takes the first entries of a vector of either precision. */
  public void copyFrom(WorkVector source, int count) {
    copyFrom(1, source, 0, 0, count);
  }

  /** Takes a multiple of some entries of a vector of either precision. */
  public void copyFrom(double factor, WorkVector source, int sourceAt, int at, int count) {
    if (factor == 1 && isSingle() == source.isSingle()) {
      System.arraycopy(source.array(), sourceAt, array(), at, count);
    } else if (isSingle() && !source.isSingle()) {
      Kernels.get().round(factor, source.doubles, sourceAt, floats, at, count);
    } else if (isSingle()) {
      for (int i = 0; i < count; i++) {
        floats[at + i] = (float) factor * source.floats[sourceAt + i];
      }
    } else if (source.isSingle()) {
      clear(at, at + count);
      Kernels.get().addScaled(factor, source.floats, sourceAt, doubles, at, count);
    } else {
      for (int i = 0; i < count; i++) {
        doubles[at + i] = factor * source.doubles[sourceAt + i];
      }
    }
  }

  private Object array() {
    return isSingle() ? floats : doubles;
  }

  /** Adds a multiple of the first entries of a vector of the same precision. */
  public void add(double factor, WorkVector other, int count) {
    if (isSingle()) {
      Kernels.get().update((float) factor, other.floats, floats, 0, count);
    } else {
      other.addTo(factor, doubles, 0, count);
    }
  }

  /** The product with the same places of an array. */
  public double dot(double[] other, int at, int count) {
    return isSingle()
        ? Kernels.get().dot(floats, other, at, count)
        : Kernels.get().dot(doubles, at, other, at, count);
  }

  /** Adds a multiple to the same places of an array. */
  public void addTo(double factor, double[] sum, int at, int count) {
    if (isSingle()) {
      Kernels.get().addScaled(factor, floats, at, sum, at, count);
    } else {
      Kernels.get().addScaled(factor, doubles, at, sum, at, count);
    }
  }

  /** Copies the owned entries to their ghosts. Collective. */
  public void updateGhosts(Halo halo) {
    beginUpdate(halo);
    endUpdate(halo);
  }

  /** Sends the owned entries to their ghosts; they may change afterwards. Collective. */
  public void beginUpdate(Halo halo) {
    if (isSingle()) {
      halo.beginUpdate(floats);
    } else {
      halo.beginUpdate(doubles);
    }
  }

  /** Waits for the ghosts of that update. Collective. */
  public void endUpdate(Halo halo) {
    if (isSingle()) {
      halo.endUpdate(floats);
    } else {
      halo.endUpdate(doubles);
    }
  }

  /** Adds the ghost entries to their owners. Collective. */
  public void addToOwners(Halo halo) {
    if (isSingle()) {
      halo.addToOwners(floats);
    } else {
      halo.addToOwners(doubles);
    }
  }
}
