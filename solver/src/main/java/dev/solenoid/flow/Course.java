package dev.solenoid.flow;

/**
 * How far a flow in time has come.
 *
 * @param rejected the steps that were tried, but had to be shorter
 * @param iterations those of all steps, the rejected ones too
 * @param failure why it goes no further, in sentences; empty if it does
 */
public record Course(double time, long steps, long rejected, long iterations, String failure) {}
