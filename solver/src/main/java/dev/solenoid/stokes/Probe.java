package dev.solenoid.stokes;

/** The solution at a point. */
public record Probe(double[] velocity, double pressure) {}
