package dev.solenoid.casefile;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses an expression by recursive descent. From the loosest binding to the tightest: one
 * comparison, sums, products, signs, powers (from the right).
 */
final class ExpressionParser {
  static final int MAX_NESTING = 100;

  /** Bounds the depth of evaluation, and the blow-up from constants built of other constants. */
  static final int MAX_OPERATIONS = 2000;

  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}0-9_]*");

  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final List<String> COMPARISONS = List.of("<=", ">=", "==", "!=", "<", ">");
  private static final List<String> VARIABLES = List.of("x", "y", "z", "pi");
  private static final List<String> FUNCTIONS =
      List.of(
          "if", "min", "max", "abs", "sqrt", "exp", "log", "sin", "cos", "tan", "tanh", "atan2");

  private final String text;
  private final Map<String, Expression> constants;
  private final Map<String, UnaryOperator<Expression>> tables;
  private int position;
  private int nesting;

  private ExpressionParser(
      String text,
      Map<String, Expression> constants,
      Map<String, UnaryOperator<Expression>> tables) {
    this.tables = tables;
    this.text = text;
    this.constants = constants;
  }

  /** Parses the text, or throws an {@link InputException} that says what is wrong, and where. */
  static Expression parse(String text, Map<String, Expression> constants) {
    return parse(text, constants, Map.of());
  }

  /** The same with further functions of one argument. */
  static Expression parse(
      String text,
      Map<String, Expression> constants,
      Map<String, UnaryOperator<Expression>> tables) {
    ExpressionParser parser = new ExpressionParser(text, constants, tables);
    Expression expression = parser.comparison();
    if (!parser.atEnd()) {
      throw parser.unexpected("an operator");
    }
    return expression;
  }

  static boolean isReserved(String name) {
    return VARIABLES.contains(name) || FUNCTIONS.contains(name);
  }

  private Expression comparison() {
    Expression left = sum();
    for (String operator : COMPARISONS) {
      if (accept(operator)) {
        Expression result = compare(left, operator, sum());
        if (COMPARISONS.stream().anyMatch(this::isNext)) {
          throw fault("comparisons do not chain", " Write a < x < b as (a < x) * (x < b).");
        }
        return bounded(result);
      }
    }
    return left;
  }

  private static Expression compare(Expression left, String operator, Expression right) {
    double ifLess = operator.startsWith("<") || operator.equals("!=") ? 1 : 0;
    double ifMore = operator.startsWith(">") || operator.equals("!=") ? 1 : 0;
    double ifEqual = operator.endsWith("=") && !operator.equals("!=") ? 1 : 0;
    return left.compare(ifLess, ifEqual, ifMore, right);
  }

  private Expression sum() {
    Expression result = product();
    while (isNext("+") || isNext("-")) {
      char operator = text.charAt(position++);
      result = bounded(result.arithmetic(operator, product()));
    }
    return result;
  }

  private Expression product() {
    Expression result = signed();
    while (isNext("*") || isNext("/")) {
      if (isNext("**")) {
        throw fault("\"**\" is no operator", " Write a power with ^.");
      }
      char operator = text.charAt(position++);
      result = bounded(result.arithmetic(operator, signed()));
    }
    return result;
  }

  /** Every recursion passes through here. */
  private Expression signed() {
    if (nesting++ > MAX_NESTING) {
      throw fault("the expression is nested more than " + MAX_NESTING + " deep", "");
    }
    Expression result;
    if (accept("-")) {
      result = signed().map(value -> -value);
    } else if (accept("+")) {
      result = signed();
    } else {
      result = operand();
      if (accept("^")) {
        result = result.arithmetic('^', signed());
      }
    }
    nesting--;
    return bounded(result);
  }

  private Expression operand() {
    if (accept("(")) {
      Expression inner = comparison();
      expect(")");
      return inner;
    }
    String number = match(NUMBER);
    if (!number.isEmpty()) {
      position += number.length();
      return Expression.constant(Double.parseDouble(number));
    }
    String name = match(NAME);
    if (name.isEmpty()) {
      throw unexpected("a number, a name or \"(\"");
    }
    if (FUNCTIONS.contains(name) || tables.containsKey(name)) {
      position += name.length();
      return call(name);
    }
    Expression value = lookUp(name);
    position += name.length();
    return value;
  }

  private Expression lookUp(String name) {
    Expression value =
        switch (name) {
          case "x" -> Expression.X;
          case "y" -> Expression.Y;
          case "z" -> Expression.Z;
          case "pi" -> Expression.constant(Math.PI);
          default -> constants.get(name);
        };
    if (value == null) {
      List<String> known = new ArrayList<>(constants.keySet());
      known.addAll(VARIABLES);
      known.addAll(FUNCTIONS);
      known.addAll(tables.keySet());
      String suggestion = Wording.suggestion(name, known);
      throw fault(
          "unknown name \"" + name + "\"",
          name.equals("shear_rate")
              ? " Only fluid.viscosity can depend on it."
              : suggestion.isEmpty()
                  ? " Define it under [constants], before its use."
                  : suggestion);
    }
    return value;
  }

  private Expression call(String name) {
    expect("(");
    List<Expression> arguments = new ArrayList<>();
    do {
      arguments.add(comparison());
    } while (accept(","));
    expect(")");
    if (name.equals("min") || name.equals("max")) {
      return extremum(name, arguments);
    }
    int arity = name.equals("if") ? 3 : name.equals("atan2") ? 2 : 1;
    if (arguments.size() != arity) {
      throw fault(
          name + " takes " + Wording.count(arity, "argument") + ", not " + arguments.size(), "");
    }
    Expression first = arguments.get(0);
    return switch (name) {
      case "if" -> first.choose(arguments.get(1), arguments.get(2));
      case "atan2" -> first.combine(Math::atan2, Interval::atan2, arguments.get(1));
      case "abs" -> first.map(Math::abs, Interval::abs);
      case "sqrt" -> first.map(Math::sqrt);
      case "exp" -> first.map(Math::exp);
      case "log" -> first.map(Math::log);
      case "sin" -> first.map(Math::sin, range -> range.wave(Math::sin, Math.PI / 2));
      case "cos" -> first.map(Math::cos, range -> range.wave(Math::cos, 0));
      case "tan" -> first.map(Math::tan, Interval::tan);
      case "tanh" -> first.map(Math::tanh);
      default -> Objects.requireNonNull(tables.get(name)).apply(first);
    };
  }

  private Expression extremum(String name, List<Expression> arguments) {
    if (arguments.size() < 2) {
      throw fault(name + " takes 2 or more arguments", "");
    }
    Expression result = arguments.get(0);
    for (Expression next : arguments.subList(1, arguments.size())) {
      result = bounded(result.combine(name.equals("min") ? Math::min : Math::max, next));
    }
    return result;
  }

  private Expression bounded(Expression expression) {
    if (expression.operations() > MAX_OPERATIONS) {
      throw fault("the expression has more than " + MAX_OPERATIONS + " operations", "");
    }
    return expression;
  }

  /** The token of that kind that comes next, or nothing. */
  private String match(Pattern pattern) {
    skipSpace();
    Matcher matcher = pattern.matcher(text).region(position, text.length());
    return matcher.lookingAt() ? matcher.group() : "";
  }

  private void skipSpace() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
  }

  private boolean atEnd() {
    skipSpace();
    return position == text.length();
  }

  private boolean isNext(String token) {
    skipSpace();
    return text.startsWith(token, position);
  }

  private boolean accept(String token) {
    boolean found = isNext(token);
    if (found) {
      position += token.length();
    }
    return found;
  }

  private void expect(String token) {
    if (!accept(token)) {
      throw unexpected("\"" + token + "\"");
    }
  }

  private InputException unexpected(String wanted) {
    String found =
        atEnd() ? "the end" : "\"" + Character.toString(text.codePointAt(position)) + "\"";
    return fault(
        "expected " + wanted + " but found " + found,
        isNext(",") ? " Decimals take a point, not a comma." : "");
  }

  private InputException fault(String cause, String remedy) {
    String shown = text.length() > 100 ? text.substring(0, 100) + "..." : text;
    return new InputException(
        cause + " at character " + (position + 1) + " of \"" + shown + "\"." + remedy);
  }
}
