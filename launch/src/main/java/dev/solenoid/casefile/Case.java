package dev.solenoid.casefile;

import dev.solenoid.model.Statement;
import java.util.Optional;

/** A case file, checked as far as that is possible without its mesh. */
public record Case(Statement statement, Optional<Exact> exact, Output output) {}
