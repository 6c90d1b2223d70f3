package dev.solenoid.direct;

/**
 * What a factorisation takes.
 *
 * @param entries those of the factors, all of which a solve reads
 * @param bytes the factors and the workspace
 */
public record Effort(double flops, double entries, double bytes) {
  Effort plus(Effort other) {
    return new Effort(flops + other.flops, entries + other.entries, bytes + other.bytes);
  }
}
