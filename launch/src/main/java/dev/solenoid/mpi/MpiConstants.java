package dev.solenoid.mpi;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.Optional;

/** What a family's {@code mpi.h} defines. */
record MpiConstants(
    MpiFamily family,
    long world,
    long byteType,
    long errorsReturn,
    int tagBoundKey,
    int anySource) {
  static final int ANY_TAG = -1;
  static final int THREAD_SERIALIZED = 2;

  /** Tells the family by a symbol that its header refers to; empty if it is neither. */
  static Optional<MpiConstants> of(NativeLibrary library) {
    long world = address(library, "ompi_mpi_comm_world");
    if (world != 0) {
      long byteType = address(library, "ompi_mpi_byte");
      long errorsReturn = address(library, "ompi_mpi_errors_return");
      return Optional.of(
          new MpiConstants(MpiFamily.OPEN_MPI, world, byteType, errorsReturn, 0, -1));
    }
    return address(library, "MPIR_Dup_fn") == 0
        ? Optional.empty()
        : Optional.of(
            new MpiConstants(MpiFamily.MPICH, 0x44000000, 0x4c00010d, 0x54000001, 0x64400001, -2));
  }

  /** The handle that MPI has written there. */
  long handleAt(Pointer place) {
    return family == MpiFamily.OPEN_MPI ? place.getLong(0) : place.getInt(0);
  }

  private static long address(NativeLibrary library, String symbol) {
    try {
      return Pointer.nativeValue(library.getGlobalVariableAddress(symbol));
    } catch (UnsatisfiedLinkError absent) {
      return 0;
    }
  }
}
