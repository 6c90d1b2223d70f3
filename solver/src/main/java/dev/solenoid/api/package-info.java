/**
 * The public API: a {@link dev.solenoid.api.Domain}, a {@link dev.solenoid.api.Stokes} problem on
 * it, and its {@link dev.solenoid.api.Flow}. Later releases keep it working; every other package is
 * internal. No method here is collective: the ranks run only inside a call.
 */
@NullMarked
package dev.solenoid.api;

import org.jspecify.annotations.NullMarked;
