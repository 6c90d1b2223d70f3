/** The command line, and the driver that each rank runs. */
@Internal
@NullMarked
package dev.solenoid.cli;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
