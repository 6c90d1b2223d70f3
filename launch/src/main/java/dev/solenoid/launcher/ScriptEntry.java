package dev.solenoid.launcher;

import java.io.FileDescriptor;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.util.Arrays;

/**
 * Where the start script enters. No flag silences the JVM's warning about the Vector API, so the
 * script filters descriptor 2 and passes the real standard error as another descriptor. The program
 * writes there directly, which keeps its two streams in order.
 */
public final class ScriptEntry {
  private ScriptEntry() {}

  /** Takes the number of that descriptor, the main class, then its arguments. */
  public static void main(String[] args) throws Throwable {
    try {
      Field descriptor = FileDescriptor.class.getDeclaredField("fd");
      descriptor.setAccessible(true);
      descriptor.setInt(FileDescriptor.err, Integer.parseInt(args[0]));
    } catch (ReflectiveOperationException | InaccessibleObjectException ignored) {
      // Messages still arrive, through the filter.
    }
    MethodHandles.publicLookup()
        .findStatic(
            Class.forName(args[1]), "main", MethodType.methodType(void.class, String[].class))
        .asFixedArity()
        .invoke(Arrays.copyOfRange(args, 2, args.length));
  }
}
