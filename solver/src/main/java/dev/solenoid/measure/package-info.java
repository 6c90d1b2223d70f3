/** What is read off a solved flow: loads, flow rates, integrals and probes. */
@Internal
@NullMarked
package dev.solenoid.measure;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
