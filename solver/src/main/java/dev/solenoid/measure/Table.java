package dev.solenoid.measure;

/**
 * The tables that figures stand in, in the order in which they are shown. Scripts read those of the
 * terminal, so a new one goes after them.
 */
public enum Table {
  PERMEABILITY("Permeability", "tensor", true),
  PRINCIPAL("Principal permeabilities", "principal", true),
  RESISTANCE("Resistance", "resistance", true),
  MOBILITY("Mobility", "mobility", true),
  CENTRES("Centres of the bodies", "body", true),
  FORCES("Forces and flow rates", "boundary", true),
  REGIONS("Forces on porous regions", "porous region", true),
  WALLS("Torques and wall shear", "boundary", true),
  PROBES("Probes", "probe", true),
  ERRORS("Errors", "error", true),
  PRESSURES("Mean pressures", "boundary", true),
  THROUGHFLOW("The whole flow", "whole flow", true),
  TRUST("How far to trust it", "accuracy", true),
  STATISTICS("Over the run", "in time", true),
  SCALARS("Scalars", "scalar", true),
  SCALAR_FLUXES("Scalars on the boundaries", "scalar on a boundary", true),
  MIXING("Mixing", "carried through", true),
  PARTICLES("Median times of the particles", "particles", true),
  ENDS("Where the particles end", "particles", true),
  AREAS("Sizes of the boundaries", "boundary", false),
  DOMAIN("The whole domain", "whole domain", false);

  private final String title;
  private final String rowHeading;
  private final boolean inTerminal;

  Table(String title, String rowHeading, boolean inTerminal) {
    this.title = title;
    this.rowHeading = rowHeading;
    this.inTerminal = inTerminal;
  }

  public String title() {
    return title;
  }

  /** What stands above the rows' names. */
  public String rowHeading() {
    return rowHeading;
  }

  /** What stands above figures that each have a row to themselves. */
  String valueHeading() {
    return switch (this) {
      case ERRORS -> "L2 norm";
      case PARTICLES -> "median time";
      case ENDS -> "count";
      default -> "value";
    };
  }

  /** A level such as the atmosphere's takes up the first six digits of a pressure. */
  public int digits() {
    return this == PRESSURES ? 11 : this == TRUST ? 2 : this == ENDS ? 7 : 6;
  }

  /** The report has them all. */
  public boolean isInTerminal() {
    return inTerminal;
  }
}
