package dev.solenoid.fault;

/**
 * Where the user wrote something.
 *
 * @param source a file's name or a flag
 * @param line counted from 1; 0 where there is none
 */
public record Origin(String source, int line) {
  @Override
  public String toString() {
    return line > 0 ? source + ":" + line : source;
  }
}
