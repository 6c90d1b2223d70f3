package dev.solenoid.casefile;

/**
 * A key set on the command line.
 *
 * @param flag the flag that messages blame
 * @param assignment {@code KEY=VALUE}, with a dotted key; a value that is not TOML is a string
 */
public record Setting(String flag, String assignment) {}
