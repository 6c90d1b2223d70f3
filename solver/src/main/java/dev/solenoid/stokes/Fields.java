package dev.solenoid.stokes;

/**
 * The solution on this rank's cells.
 *
 * @param gradient the velocity's gradient within each cell; row {@code i} is {@code grad u_i}
 * @param stress the viscous stress over {@code nu}
 * @param vorticity the vorticity where it is an unknown of its own; else a field of no components
 */
public record Fields(
    CellField velocity,
    CellField gradient,
    CellField pressure,
    CellField stress,
    CellField vorticity) {}
