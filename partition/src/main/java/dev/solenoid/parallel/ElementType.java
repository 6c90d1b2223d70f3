package dev.solenoid.parallel;

/** The kinds of array that a message can hold. */
public enum ElementType {
  BYTE(Byte.BYTES),
  LONG(Long.BYTES),
  FLOAT(Float.BYTES),
  DOUBLE(Double.BYTES);

  private final int bytes;

  ElementType(int bytes) {
    this.bytes = bytes;
  }

  /** The size of one element. */
  public int bytes() {
    return bytes;
  }

  /** The kind of the given array. */
  public static ElementType of(Object array) {
    if (array instanceof double[]) {
      return DOUBLE;
    }
    if (array instanceof float[]) {
      return FLOAT;
    }
    if (array instanceof long[]) {
      return LONG;
    }
    if (array instanceof byte[]) {
      return BYTE;
    }
    throw new IllegalArgumentException("cannot send a " + array.getClass().getSimpleName());
  }

  /** A new array of this kind. */
  public Object newArray(int length) {
    return switch (this) {
      case BYTE -> new byte[length];
      case LONG -> new long[length];
      case FLOAT -> new float[length];
      case DOUBLE -> new double[length];
    };
  }
}
