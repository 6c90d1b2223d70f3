package dev.solenoid.measure;

import dev.solenoid.problem.ScalarField;
import java.util.List;

/**
 * A known flow, to measure errors against.
 *
 * @param gradient the rows {@code grad u_i}, one after the other, or nothing
 */
public record ExactSolution(
    List<ScalarField> velocity, ScalarField pressure, List<ScalarField> gradient) {}
