package dev.solenoid.field;

import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.distributed.AdaptiveMesh;
import dev.solenoid.distributed.Offspring;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.element.Vectors;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Carries a flow to the children of its cells. A child takes its ancestor's polynomials, as their
 * values at its own Lagrange nodes. The velocity travels as the reference field {@code U = det(E)
 * E^-1 u}, where {@code E} has the child's edges within the ancestor's straight cell. That is
 * Piola's map, so the flux through every facet is kept, also where curved cells have moved their
 * corners.
 */
public final class Inheritance {
  private final Spaces old;
  private final Fields fields;
  private final Layout layout;
  private final int d;
  private final LagrangeShape shape;
  private final int nodes;

  /** The cell basis at each node. */
  private final double[][] basis;

  private final CellGeometry geometry;

  private Inheritance(Fields fields) {
    this.fields = fields;
    old = fields.state().spaces();
    layout = old.layout();
    d = layout.dimension();
    shape = new LagrangeShape(d, layout.order());
    nodes = shape.size();
    basis = new double[nodes][];
    Arrays.setAll(basis, node -> old.reference().basis().values(shape.point(node)));
    geometry = new CellGeometry(d);
  }

  /**
   * The state, without bubbles, that some children have of a flow once they have moved. Collective.
   */
  public static State of(
      Fields fields, Offspring children, AdaptiveMesh.Moved moved, Spaces spaces) {
    Inheritance inheritance = new Inheritance(fields);
    return inheritance.inherit(
        spaces, moved.carry(inheritance.bequeath(children), inheritance.width()));
  }

  /** The same for the polynomials of some scalars, which need no map. Collective. */
  public static CellField of(
      CellField field, Offspring children, AdaptiveMesh.Moved moved, Spaces spaces) {
    int width = field.components() * field.modes();
    if (width == 0) {
      return field;
    }
    SimplexBasis basis = spaces.reference().basis();
    Quadrature rule = Quadrature.of(spaces.mesh().dimension(), 2 * spaces.layout().order());
    double[][] phi = Arrays.stream(rule.points()).map(basis::values).toArray(double[][]::new);
    double[] data = new double[Math.multiplyExact(children.count(), width)];
    double[] values = new double[field.components()];
    for (int child = 0; child < children.count(); child++) {
      for (int q = 0; q < rule.size(); q++) {
        double[] weights = ReferenceElement.barycentric(rule.points()[q]);
        double[] within = new double[weights.length - 1];
        for (int corner = 0; corner < weights.length; corner++) {
          double[] place = children.corner(child, corner);
          for (int a = 0; a < within.length; a++) {
            within[a] += weights[corner] * place[a + 1];
          }
        }
        field.values(children.ancestor(child), basis.values(within), values);
        for (int k = 0; k < width; k++) {
          data[child * width + k] +=
              rule.weights()[q] * values[k / field.modes()] * phi[q][k % field.modes()];
        }
      }
    }
    return new CellField(field.components(), field.modes(), moved.carry(data, width));
  }

  /** The numbers for each child: at each node, the components of {@code U} and the pressure. */
  private int width() {
    return nodes * (d + 1);
  }

  private double[] bequeath(Offspring children) {
    double[] data = new double[Math.multiplyExact(children.count(), width())];
    double[] values = new double[width()];
    int loaded = -1;
    for (int child = 0; child < children.count(); child++) {
      if (children.ancestor(child) != loaded) {
        loaded = children.ancestor(child);
        sample(loaded, values);
      }
      restrict(children, child, values, data);
    }
    return data;
  }

  private void sample(int cell, double[] values) {
    CellField pressure =
        new CellField(1, layout.pressureModes(), fields.state().unknowns().pressures());
    for (int node = 0; node < nodes; node++) {
      for (int x = 0; x < d; x++) {
        values[node * (d + 1) + x] = fields.straightVelocity().value(cell, x, basis[node]);
      }
      values[node * (d + 1) + d] = pressure.value(cell, 0, basis[node]);
    }
  }

  private void restrict(Offspring children, int child, double[] values, double[] data) {
    double[][] corners = new double[d + 1][];
    Arrays.setAll(corners, corner -> children.corner(child, corner));
    placeWithin(children.ancestor(child), corners);
    double[] weights = new double[d + 1];
    for (int node = 0; node < nodes; node++) {
      Arrays.fill(weights, 0);
      for (int k = 0; k < (d + 1) * (d + 1); k++) {
        weights[k % (d + 1)] +=
            corners[k / (d + 1)][k % (d + 1)] * shape.steps(node, k / (d + 1)) / shape.degree();
      }
      double[] value = mix(values, 0, shape.values(weights));
      int at = child * width() + node * (d + 1);
      data[at + d] = value[d];
      for (int a = 0; a < d; a++) {
        for (int x = 0; x < d; x++) {
          data[at + a] +=
              geometry.determinant() * geometry.barycentricGradient(a + 1)[x] * value[x];
        }
      }
    }
  }

  /** Moves to a part of a straight cell, measured from that cell's first corner. */
  private void placeWithin(int cell, double[][] corners) {
    double[] whole = old.mesh().cellCorners(cell, new double[d * (d + 1)]);
    for (int corner = 0; corner <= d; corner++) {
      for (int x = 0; x < d; x++) {
        geometry.corner(corner)[x] = 0;
        for (int i = 1; i <= d; i++) {
          geometry.corner(corner)[x] += corners[corner][i] * (whole[i * d + x] - whole[x]);
        }
      }
    }
    geometry.updateMap();
  }

  private double[] mix(double[] values, int from, double[] shares) {
    double[] sum = new double[d + 1];
    for (int node = 0; node < nodes; node++) {
      for (int i = 0; i <= d; i++) {
        sum[i] += shares[node] * values[from + node * (d + 1) + i];
      }
    }
    return sum;
  }

  /** A facet takes the mean of its cells' moments. */
  private State inherit(Spaces spaces, double[] data) {
    Unknowns unknowns = Unknowns.zeros(spaces);
    double[][] toModes = toPressureModes();
    List<List<FacetNode>> sides =
        IntStream.rangeClosed(0, d).mapToObj(f -> facetNodes(spaces, f)).toList();
    MapPoint map = new MapPoint();
    for (int cell = 0; cell < spaces.mesh().cellCount(); cell++) {
      MeshGeometry.place(spaces.mesh(), cell, geometry).update();
      for (int mode = 0; mode < toModes.length; mode++) {
        unknowns.pressures()[cell * toModes.length + mode] =
            mix(data, cell * width(), toModes[mode])[d];
      }
      for (int f = 0; f <= d; f++) {
        int facet = spaces.mesh().cellFacet(cell, f);
        for (FacetNode point : sides.get(f)) {
          double[] moments = moments(mix(data, cell * width(), point.shares), f, point, map);
          add(
              moments,
              (spaces.mesh().isExterior(facet) ? 1 : 0.5) * point.weight,
              point.psi,
              unknowns.facets(),
              facet);
        }
      }
    }
    Halo halo = new Halo(spaces.mesh().facets(), layout.blockSize());
    halo.addToOwners(unknowns.facets());
    halo.update(unknowns.facets());
    for (int i = 0; i < Math.min(old.outlets().owned(), spaces.outlets().owned()); i++) {
      unknowns.pressures()[spaces.outlets().place(i)] =
          fields.state().unknowns().pressures()[old.outlets().place(i)];
    }
    return State.of(spaces, unknowns);
  }

  /**
   * A point of a facet's rule, with the facet's basis, the Lagrange one, and that of the curves.
   */
  private record FacetNode(
      double weight, double[] reference, double[] psi, double[] shares, double[][] bends) {}

  private List<FacetNode> facetNodes(Spaces spaces, int f) {
    Quadrature rule = Quadrature.of(d - 1, 2 * layout.order());
    List<FacetNode> points = new ArrayList<>();
    for (int q = 0; q < rule.size(); q++) {
      double[] reference = ReferenceElement.onFacet(f, rule.points()[q]);
      points.add(
          new FacetNode(
              rule.weights()[q],
              reference,
              spaces.reference().facetBasis().values(rule.points()[q]),
              shape.values(ReferenceElement.barycentric(reference)),
              spaces.mesh().curvature().shape().valuesAndDerivatives(reference)));
    }
    return points;
  }

  private double[][] toPressureModes() {
    Quadrature rule = Quadrature.of(d, 2 * layout.order());
    double[][] rows = new double[layout.pressureModes()][nodes];
    for (int q = 0; q < rule.size(); q++) {
      double[] phi = old.reference().basis().values(rule.points()[q]);
      double[] shares = shape.values(ReferenceElement.barycentric(rule.points()[q]));
      for (int k = 0; k < rows.length * nodes; k++) {
        rows[k / nodes][k % nodes] += rule.weights()[q] * phi[k / nodes] * shares[k % nodes];
      }
    }
    return rows;
  }

  /**
   * What the facet's unknowns measure of a reference velocity: along the normal and each tangent.
   */
  private double[] moments(double[] reference, int f, FacetNode point, MapPoint map) {
    double[] velocity = new double[3];
    for (int k = 0; k < d * d; k++) {
      velocity[k % d] += geometry.edge(k / d)[k % d] * reference[k / d] / geometry.determinant();
    }
    FacetFrame frame = geometry.facet(f);
    double[] moments = {
      Vectors.dot(velocity, frame.normal()),
      Vectors.dot(velocity, frame.tangent(0)),
      Vectors.dot(velocity, frame.tangent(1))
    };
    if (geometry.isCurved()) {
      double[] bent =
          map.moveTo(geometry, point.reference, point.bends).mapTangent(velocity, new double[3]);
      for (int t = 0; t < d - 1; t++) {
        moments[1 + t] =
            Vectors.dot(bent, map.mapTangent(frame.tangent(t), velocity)) / map.determinant();
      }
    }
    return moments;
  }

  private void add(double[] moments, double weight, double[] psi, double[] facets, int facet) {
    int at = facet * layout.blockSize();
    for (int r = 0; r < layout.normalModes(); r++) {
      facets[at + r] += weight * moments[0] * psi[r];
    }
    for (int t = 0; t < d - 1; t++) {
      for (int r = 0; r < layout.tangentModes(); r++) {
        facets[at + layout.tangential(t, r)] += weight * moments[1 + t] * psi[r];
      }
    }
  }
}
