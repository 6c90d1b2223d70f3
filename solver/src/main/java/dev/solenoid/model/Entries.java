package dev.solenoid.model;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Values by name, in the order in which the names were first given. Immutable, and yet one more
 * entry costs no copy of the others.
 */
public final class Entries<T> {
  private final Map<String, T> start;
  private final @Nullable Link<T> last;
  private @Nullable Map<String, T> map;

  private record Link<T>(String name, T value, @Nullable Link<T> earlier) {}

  public Entries() {
    this(Map.of(), null);
  }

  private Entries(Map<String, T> start, @Nullable Link<T> last) {
    this.start = start;
    this.last = last;
  }

  /** Adds an entry, or replaces that of the same name. */
  public synchronized Entries<T> with(String name, T value) {
    // Starting from the map lets go of the values that were replaced.
    return map == null
        ? new Entries<>(start, new Link<>(name, value, last))
        : new Entries<>(map, new Link<>(name, value, null));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Entries<?> entries && asMap().equals(entries.asMap()));
  }

  @Override
  public int hashCode() {
    return asMap().hashCode();
  }

  public synchronized Map<String, T> asMap() {
    if (map == null) {
      Deque<Link<T>> inOrder = new ArrayDeque<>();
      for (Link<T> link = last; link != null; link = link.earlier) {
        inOrder.push(link);
      }
      Map<String, T> all = new LinkedHashMap<>(start);
      inOrder.forEach(link -> all.put(link.name, link.value));
      map = Collections.unmodifiableMap(all);
    }
    return map;
  }
}
