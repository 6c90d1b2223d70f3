/** The report of a run: one HTML file with its figures, plots and pictures of the flow. */
@Internal
@NullMarked
package dev.solenoid.report;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
