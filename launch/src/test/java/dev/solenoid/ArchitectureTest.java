package dev.solenoid;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.solenoid.annotation.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "dev.solenoid.";

  /** Each package may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "annotation",
          "fault",
          "parallel",
          "mesh",
          "mesh.io",
          "graph",
          "distributed",
          "files",
          "surface",
          "cad",
          "linalg",
          "direct",
          "krylov",
          "multigrid",
          "element",
          "problem",
          "boundary",
          "notes",
          "assembly",
          "precondition",
          "stream",
          "field",
          "locate",
          "flow",
          "transport",
          "measure",
          "particles",
          "model",
          "time",
          "study",
          "output",
          "verify",
          "api",
          "casefile",
          "results",
          "scene",
          "report",
          "mpj",
          "mpi",
          "launcher",
          "scaling",
          "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.solenoid");

  @Test
  void everyPackageIsALayerAndIsMarked() {
    Set<JavaPackage> packages =
        CLASSES.stream().map(JavaClass::getPackage).collect(Collectors.toSet());
    assertTrue(packages.size() > 10, "all modules are on the class path");
    for (JavaPackage each : packages) {
      String name = each.getName();
      assertTrue(LAYERS.contains(name.substring(ROOT.length())), name + " has no place in LAYERS");
      assertEquals(
          !name.equals(ROOT + "api"),
          each.isAnnotatedWith(Internal.class),
          name + " and @Internal");
      assertTrue(each.isAnnotatedWith(NullMarked.class), name + " lacks @NullMarked");
    }
  }

  @Test
  void packagesUseOnlyEarlierOnes() {
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      forbid(LAYERS.get(i), LAYERS.subList(i + 1, LAYERS.size()).toArray(String[]::new));
    }
  }

  @Test
  void algebraSeesNoMesh() {
    for (String layer : List.of("linalg", "krylov", "multigrid")) {
      forbid(layer, "mesh", "mesh.io", "graph", "distributed");
    }
  }

  @Test
  void theElementSeesNoRank() {
    forbid("element", "parallel", "distributed");
  }

  @Test
  void theApiShowsNoInternalType() {
    CLASSES.stream()
        .filter(
            type ->
                type.getPackageName().equals(ROOT + "api")
                    && type.getModifiers().contains(JavaModifier.PUBLIC))
        .flatMap(type -> type.getMembers().stream())
        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
        .forEach(
            member ->
                member
                    .getAllInvolvedRawTypes()
                    .forEach(
                        type ->
                            assertTrue(
                                !type.getName().startsWith(ROOT)
                                    || type.getPackageName().equals(ROOT + "api"),
                                member.getFullName())));
  }

  /** MPJ is bound by reflection, so its classes show only as names in the class files. */
  @Test
  void onlyOnePackageUsesMpj() throws IOException {
    Pattern mpjClass = Pattern.compile("(?<![a-z./])(mpi|mpjbuf|mpjdev|xdev)[./][A-Z]");
    Set<String> users = new TreeSet<>();
    for (JavaClass type : CLASSES) {
      try (InputStream in = type.getSource().orElseThrow().getUri().toURL().openStream()) {
        if (mpjClass.matcher(new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)).find()) {
          users.add(type.getPackageName());
        }
      }
    }
    assertEquals(Set.of(ROOT + "mpj"), users);
  }

  @Test
  void onlyOnePackageUsesJna() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + "mpi")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.sun.jna..")
        .check(CLASSES);
  }

  @Test
  void oneNameIsOneThing() {
    Set<String> names = new TreeSet<>();
    for (JavaClass type : CLASSES) {
      if (type.isTopLevelClass() && !type.getSimpleName().equals("package-info")) {
        assertTrue(names.add(type.getSimpleName()), type.getName() + " has a namesake");
      }
    }
  }

  private static void forbid(String layer, String... others) {
    noClasses()
        .that()
        .resideInAPackage(ROOT + layer)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(Arrays.stream(others).map(name -> ROOT + name).toArray(String[]::new))
        .allowEmptyShould(true)
        .check(CLASSES);
  }
}
