/** Smoothers, cycles and smoothed aggregation, which see only matrices and near-null vectors. */
@Internal
@NullMarked
package dev.solenoid.multigrid;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
