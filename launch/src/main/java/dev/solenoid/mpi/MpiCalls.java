package dev.solenoid.mpi;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Native;
import java.util.Locale;

/**
 * MPI's C functions, mapped directly. Addresses and handles are {@code long}: a 64-bit machine
 * passes MPICH's {@code int} handles in the same registers as Open MPI's pointers.
 */
final class MpiCalls {
  /** Turns {@code commRank} into {@code MPI_Comm_rank}. A name that Java has taken ends in Mpi. */
  static final FunctionMapper NAMES =
      (library, method) -> {
        String words =
            method.getName().replace("Mpi", "").replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
        return "MPI_" + Character.toUpperCase(words.charAt(0)) + words.substring(1);
      };

  /** The longest text that any library returns. */
  static final int TEXT_BYTES = 8192;

  private MpiCalls() {}

  /** Throws unless a function has returned success. */
  static void check(int code) {
    if (code != 0) {
      byte[] text = new byte[TEXT_BYTES];
      errorString(code, text, new int[1]);
      throw new MpiException(
          ("MPI failed: " + Native.toString(text).replaceAll("\\s+", " ").strip())
              + ". Another task may have ended, or the network is at fault.");
    }
  }

  static native int getLibraryVersion(byte[] text, int[] length);

  static native int errorString(int code, byte[] text, int[] length);

  static native int initThread(long argc, long argv, int required, int[] provided);

  static native int finalizeMpi();

  static native int abort(long communicator, int status);

  static native int commRank(long communicator, int[] rank);

  static native int commSize(long communicator, int[] size);

  static native int commDup(long communicator, long copyAddress);

  static native int commSetErrhandler(long communicator, long handler);

  static native int commGetAttr(long communicator, int key, long[] valueAddress, int[] found);

  static native int allgather(
      int[] own, int ownCount, long ownType, int[] all, int count, long type, long communicator);

  static native int ibarrier(long communicator, long request);

  static native int isend(
      long buffer, int count, long type, int task, int tag, long communicator, long request);

  static native int irecv(
      long buffer, int count, long type, int task, int tag, long communicator, long request);

  static native int test(long request, long flag, long status);

  static native int cancel(long request);

  static native int getCount(long status, long type, long count);
}
