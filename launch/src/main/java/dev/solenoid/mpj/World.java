package dev.solenoid.mpj;

import dev.solenoid.parallel.ElementType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The few calls that we make on MPJ's world communicator. They are bound at run time: MPJ is in no
 * Maven repository, and one jar has to work with and without it.
 */
final class World {
  private final Object communicator;
  private final Object[] datatypes = new Object[ElementType.values().length];
  private final Method isend;
  private final Method irecv;
  private final Method test;
  private final Method await;
  final int rank;
  final int size;

  /** Initialises MPJ with the three arguments that its starters put first. Collective. */
  World(String[] arguments, ClassLoader loader) throws ReflectiveOperationException {
    Class<?> mpi = Class.forName("mpi.MPI", true, loader);
    Class<?> comm = Class.forName("mpi.Comm", true, loader);
    Class<?> request = Class.forName("mpi.Request", true, loader);
    call(mpi.getMethod("Init", String[].class), null, (Object) arguments);
    communicator = mpi.getField("COMM_WORLD").get(null);
    for (ElementType type : ElementType.values()) {
      datatypes[type.ordinal()] = mpi.getField(type.name()).get(null);
    }
    Class<?>[] slice = {
      Object.class,
      int.class,
      int.class,
      Class.forName("mpi.Datatype", true, loader),
      int.class,
      int.class
    };
    isend = comm.getMethod("Isend", slice);
    irecv = comm.getMethod("Irecv", slice);
    test = request.getMethod("Test");
    await = request.getMethod("Wait");
    rank = (Integer) comm.getMethod("Rank").invoke(communicator);
    size = (Integer) comm.getMethod("Size").invoke(communicator);
  }

  /** Copies the slice at once. The request returned holds a buffer until it is seen to be done. */
  Object startSend(int destination, int tag, Object array, int offset, int count) {
    return start(isend, destination, tag, array, offset, count);
  }

  void receive(int source, int tag, Object array, int offset, int count) {
    await(start(irecv, source, tag, array, offset, count));
  }

  boolean isDone(Object request) {
    return call(test, request) != null;
  }

  void await(Object request) {
    call(await, request);
  }

  private Object start(Method method, int peer, int tag, Object array, int offset, int count) {
    Object datatype = datatypes[ElementType.of(array).ordinal()];
    return Objects.requireNonNull(
        call(method, communicator, array, offset, count, datatype, peer, tag));
  }

  private static @Nullable Object call(
      Method method, @Nullable Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof OutOfMemoryError error) {
        throw error;
      }
      throw new MpjException(Objects.requireNonNullElse(e.getCause(), e));
    } catch (IllegalAccessException e) {
      throw new MpjException(e);
    }
  }
}
