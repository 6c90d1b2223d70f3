package dev.solenoid.report;

import dev.solenoid.results.History;

/** What the report shows of a flow in time, beside its last state. */
public record Chronicle(History history, Film film, double end) {}
