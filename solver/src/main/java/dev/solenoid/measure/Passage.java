package dev.solenoid.measure;

/**
 * The flow through a part of the boundary.
 *
 * @param flux the outward flow rate
 * @param openIn what enters where the normal velocity is not given; likewise {@code openOut}
 * @param typicalFlux the area times the mean speed of the fluid behind it
 */
public record Passage(
    double flux, double meanPressure, double openIn, double openOut, double typicalFlux) {}
