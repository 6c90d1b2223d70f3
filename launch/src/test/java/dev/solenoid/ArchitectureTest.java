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
import java.util.Arrays;
import java.util.List;
import java.util.Set;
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
          "linalg",
          "direct",
          "krylov",
          "multigrid",
          "element",
          "assembly",
          "boundary",
          "notes",
          "precondition",
          "stream",
          "stokes",
          "output",
          "verify",
          "api",
          "casefile",
          "results",
          "report",
          "mpj",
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

  @Test
  void onlyOnePackageUsesMpj() {
    Set<String> users =
        CLASSES.stream()
            .filter(
                type ->
                    type.getDirectDependenciesFromSelf().stream()
                        .map(dependency -> dependency.getTargetClass().getPackageName())
                        .anyMatch(name -> name.matches("(mpi|mpjbuf|mpjdev|xdev|runtime)(\\..*)?")))
            .map(JavaClass::getPackageName)
            .collect(Collectors.toSet());
    users.remove(ROOT + "mpj");
    assertEquals(Set.of(), users);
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
