package dev.solenoid.casefile;

import dev.solenoid.fault.Choices;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Coefficient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.stream.Stream;

/**
 * The value of one key. Each conversion gives either its result, or nothing after adding a fault,
 * so that reading goes on and finds the other faults too.
 */
public record Value(String key, Node node, Context context) {
  /**
   * What all values of one case share.
   *
   * @param forms those of the constants' formulas, and of the tables
   */
  public record Context(
      Map<String, Expression> constants,
      Map<String, UnaryOperator<Expression>> tables,
      Map<String, Object> forms,
      FaultList faults) {
    Context(FaultList faults) {
      this(new LinkedHashMap<>(), new LinkedHashMap<>(), new HashMap<>(), faults);
    }
  }

  Origin origin() {
    return node.origin();
  }

  /** Adds a fault that goes on from the key. */
  public <T> Optional<T> refuse(String predicate) {
    context.faults().add(origin(), key + predicate);
    return Optional.empty();
  }

  boolean isTable() {
    return node instanceof Node.Table;
  }

  boolean isArray() {
    return node instanceof Node.Array;
  }

  Optional<Section> section() {
    return node instanceof Node.Table table
        ? Optional.of(new Section(key, table, context))
        : mustBe("a table");
  }

  public Optional<String> text(String wanted) {
    return scalar() instanceof String text && !text.isBlank() ? Optional.of(text) : mustBe(wanted);
  }

  /** A group's name, or its number with or without quotes. */
  Optional<String> name() {
    return scalar() instanceof Long number
        ? Optional.of(number.toString())
        : text("a boundary's name in quotes");
  }

  Optional<Boolean> flag() {
    String word = scalar().toString().toLowerCase(Locale.ROOT);
    return word.equals("true") || word.equals("false")
        ? Optional.of(word.equals("true"))
        : mustBe("true or false");
  }

  /** One of the constants, written in any letter case and with "-" for "_". */
  public <E extends Enum<E>> Optional<E> choice(E[] choices) {
    List<String> words = Arrays.stream(choices).map(Choices::word).toList();
    String typed = scalar().toString().strip().toLowerCase(Locale.ROOT);
    int index = words.indexOf(typed);
    return index >= 0
        ? Optional.of(choices[index])
        : mustBe("one of " + String.join(", ", words), Wording.suggestion(typed, words));
  }

  Optional<Formula> formula() {
    return formulaInTime().flatMap(this::timeless);
  }

  private Optional<Formula> timeless(Formula formula) {
    return formula.dependsOn(Coefficient.Variable.TIME)
        ? refuse(" cannot depend on the time t.")
        : Optional.of(formula);
  }

  /** A number, or an expression in t alone. */
  Optional<Formula> numberInTime() {
    String wanted = "a number";
    return scalar() instanceof Number || scalar() instanceof String
        ? formulaInTime()
            .flatMap(
                formula ->
                    formula.dependsOn(Coefficient.Variable.POSITION)
                        ? mustBe(wanted)
                        : Optional.of(formula))
        : mustBe(wanted);
  }

  /** A formula that may have t. */
  Optional<Formula> formulaInTime() {
    return formulaWithScalars().flatMap(this::withoutScalars);
  }

  private Optional<Formula> withoutScalars(Formula formula) {
    return formula.dependsOn(Coefficient.Variable.SCALARS)
        ? refuse(" cannot depend on a scalar. Only sources, fluid.force and fluid.viscosity can.")
        : Optional.of(formula);
  }

  /** One that may have t and the scalars. */
  Optional<Formula> formulaWithScalars() {
    return parse(context.constants())
        .flatMap(
            formula ->
                formula.expression().isConstant() && !Double.isFinite(formula.expression().value())
                    ? mustBe("finite")
                    : Optional.of(formula));
  }

  /**
   * A positive formula that also knows the scalars and {@code shear_rate}. A constant of that name
   * wins.
   */
  Optional<Formula> positiveLaw() {
    Map<String, Expression> names = new LinkedHashMap<>(context.constants());
    names.putIfAbsent("shear_rate", Expression.SHEAR_RATE);
    return new Value(
            key, node, new Context(names, context.tables(), context.forms(), context.faults()))
        .formulaWithScalars()
        .flatMap(this::timeless)
        .flatMap(this::positiveAsFarAsKnown);
  }

  /**
   * A formula that also knows {@code inf}, and is positive as far as can be told without a mesh.
   */
  Optional<Formula> positiveOrInfinite() {
    Map<String, Expression> names = new LinkedHashMap<>(context.constants());
    names.putIfAbsent("inf", Expression.constant(Double.POSITIVE_INFINITY));
    return parse(names)
        .flatMap(this::timeless)
        .flatMap(this::withoutScalars)
        .flatMap(
            formula ->
                formula.expression().isConstant() && !(formula.expression().value() > 0)
                    ? mustBe("positive, or inf")
                    : Optional.of(formula));
  }

  private Optional<Formula> parse(Map<String, Expression> names) {
    Expression expression;
    if (scalar() instanceof Number number) {
      expression = Expression.constant(number.doubleValue());
    } else if (scalar() instanceof String text) {
      try {
        expression = ExpressionParser.parse(text, names, context.tables());
      } catch (InputException e) {
        return refuse(": " + e.getMessage());
      }
    } else {
      return mustBe("a number or an expression in quotes");
    }
    Object form = expression.isConstant() ? expression.value() : formOf(scalar().toString());
    return Optional.of(new Formula(key, origin(), expression, form));
  }

  private Object formOf(String text) {
    Stream<Object> constants =
        ExpressionParser.NAME
            .matcher(text)
            .results()
            .map(MatchResult::group)
            .distinct()
            .map(name -> context.forms().getOrDefault(name, name));
    return Stream.concat(Stream.of(text), constants).toList();
  }

  /** A formula that is positive, as far as can be told without a mesh. */
  Optional<Formula> positiveFormula() {
    return formula().flatMap(this::positiveAsFarAsKnown);
  }

  private Optional<Formula> positiveAsFarAsKnown(Formula formula) {
    return formula.expression().isConstant() && formula.expression().value() <= 0
        ? mustBe("positive")
        : Optional.of(formula);
  }

  /** A number, or an expression without x, y and z. */
  Optional<Double> number(String wanted, DoublePredicate allowed) {
    if (!(scalar() instanceof Number || scalar() instanceof String)) {
      return mustBe(wanted);
    }
    return formula()
        .map(Formula::expression)
        .flatMap(
            expression ->
                expression.isConstant() && allowed.test(expression.value())
                    ? Optional.of(expression.value())
                    : mustBe(wanted));
  }

  Optional<Double> positive() {
    return number("a positive number", value -> value > 0);
  }

  public Optional<Integer> integer(int least, int most) {
    return number(
            "a whole number from " + least + " to " + most,
            value -> value >= least && value <= most && value == Math.rint(value))
        .map(Double::intValue);
  }

  /** Its components may have t. */
  Optional<VectorFormula> vector() {
    return vector(Value::formulaInTime);
  }

  Optional<VectorFormula> vector(Function<Value, Optional<Formula>> component) {
    return perAxis(component).map(components -> new VectorFormula(key, origin(), components));
  }

  /** Two or three finite numbers as they stand, at little cost. Adds no fault for anything else. */
  Optional<double[]> plainPoint() {
    List<Node> items = node instanceof Node.Array array ? array.items() : List.of();
    double[] point = new double[items.size()];
    for (int axis = 0; axis < point.length; axis++) {
      if (!(items.get(axis) instanceof Node.Scalar scalar
          && scalar.value() instanceof Double number
          && Double.isFinite(number))) {
        return Optional.empty();
      }
      point[axis] = number;
    }
    return point.length == 2 || point.length == 3 ? Optional.of(point) : Optional.empty();
  }

  /** An array of two or three entries. */
  <T> Optional<List<T>> perAxis(Function<Value, Optional<T>> conversion) {
    String wanted = "an array with one entry per axis, such as [1, 2] or [1, 2, 3]";
    return list(wanted, conversion)
        .flatMap(
            list ->
                list.size() == 2 || list.size() == 3
                    ? Optional.of(list)
                    : mustBe(
                        wanted, list.size() > 3 ? " Decimals take a point, not a comma." : ""));
  }

  public <T> Optional<List<T>> list(String wanted, Function<Value, Optional<T>> conversion) {
    if (!(node instanceof Node.Array array)) {
      return mustBe(wanted);
    }
    List<T> converted = new ArrayList<>();
    for (int i = 0; i < array.items().size(); i++) {
      Value item = new Value(key + "[" + i + "]", array.items().get(i), context);
      conversion.apply(item).ifPresent(converted::add);
    }
    return converted.size() == array.items().size() ? Optional.of(converted) : Optional.empty();
  }

  /** The value of a scalar; for a table or an array, something that no conversion accepts. */
  private Object scalar() {
    return node instanceof Node.Scalar scalar ? scalar.value() : List.of();
  }

  private <T> Optional<T> mustBe(String wanted) {
    return mustBe(wanted, "");
  }

  private <T> Optional<T> mustBe(String wanted, String remedy) {
    return refuse(" must be " + wanted + ", but is " + describe() + "." + remedy);
  }

  private String describe() {
    if (node instanceof Node.Array array) {
      return "an array of " + array.items().size();
    }
    if (isTable()) {
      return "a table";
    }
    if (scalar() instanceof Double number) {
      return Wording.number(number);
    }
    return scalar() instanceof String text ? "\"" + text + "\"" : scalar().toString();
  }
}
