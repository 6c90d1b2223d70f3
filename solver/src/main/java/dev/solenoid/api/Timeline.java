package dev.solenoid.api;

import dev.solenoid.fault.Wording;
import dev.solenoid.model.Dimensioned;
import dev.solenoid.model.Schedule;
import dev.solenoid.problem.ScalarField;
import java.util.List;

/** How a flow goes through time, from 0 on. It is immutable: each method returns a new one. */
public final class Timeline {
  private final Schedule schedule;

  private Timeline(Schedule schedule) {
    this.schedule = schedule;
  }

  /** From rest, in steps that are chosen for a tolerance of 1e-4. */
  public static Timeline until(double end) {
    SolenoidException.require(
        end > 0 && Double.isFinite(end), "the end must be positive, not " + end + ".");
    Schedule none = Schedule.STEADY;
    return new Timeline(
        new Schedule(
            end,
            none.tolerance(),
            none.maxStep(),
            none.step(),
            none.start(),
            none.velocity(),
            none.averageFrom()));
  }

  /** The error of one step, over the size of the velocity and of each scalar. */
  public Timeline tolerance(double localError) {
    SolenoidException.require(
        localError >= Schedule.LEAST_TOLERANCE && localError < 1,
        "the tolerance must be from "
            + Wording.number(Schedule.LEAST_TOLERANCE)
            + " to below 1, not "
            + localError
            + ".");
    return steps(localError, schedule.maxStep(), schedule.step());
  }

  /** The longest step that may be chosen. */
  public Timeline maxStep(double length) {
    return steps(schedule.tolerance(), checked(length), schedule.step());
  }

  /** Fixes the steps, but for shorter ones at the start and after kinks of the data. */
  public Timeline step(double length) {
    return steps(schedule.tolerance(), schedule.maxStep(), checked(length));
  }

  private double checked(double length) {
    SolenoidException.require(
        length >= Schedule.SHORTEST * schedule.end() && Double.isFinite(length),
        "a step must be finite, and at least a billionth of the end, not " + length + ".");
    return length;
  }

  private Timeline steps(double tolerance, double maxStep, double step) {
    return new Timeline(
        new Schedule(
            schedule.end(),
            tolerance,
            maxStep,
            step,
            schedule.start(),
            schedule.velocity(),
            schedule.averageFrom()));
  }

  /** Starts from the steady flow under the data of time 0. */
  public Timeline fromSteady() {
    return start(Schedule.Start.STEADY, Schedule.STEADY.velocity(), schedule.averageFrom());
  }

  /** Solves the flow once, as a steady one, and steps only the scalars. */
  public Timeline steadyFlow() {
    return start(Schedule.Start.STAYING, Schedule.STEADY.velocity(), schedule.averageFrom());
  }

  /** Starts from a velocity, which is made free of divergence. */
  public Timeline from(VectorFunction velocity) {
    return start(
        Schedule.Start.GIVEN,
        (dimension, faults) -> Checked.vector("the first velocity", dimension, velocity),
        schedule.averageFrom());
  }

  /** Where the statistics and the means of the wall shear begin; by default at 0. */
  public Timeline averageFrom(double time) {
    SolenoidException.require(
        time >= 0 && time < schedule.end(),
        "averages must begin from 0 to before the end, not at " + time + ".");
    return start(schedule.start(), schedule.velocity(), time);
  }

  private Timeline start(
      Schedule.Start start, Dimensioned<List<ScalarField>> velocity, double averageFrom) {
    return new Timeline(
        new Schedule(
            schedule.end(),
            schedule.tolerance(),
            schedule.maxStep(),
            schedule.step(),
            start,
            velocity,
            averageFrom));
  }

  Schedule schedule() {
    return schedule;
  }
}
